// Sends the form, and shows the server's answer. Without this script the form still works.

const LABELS = {
  'profile': 'Color profile',
  'density': 'Print size',
  'orientation': 'Orientation',
  'gain-map': 'HDR gain map',
  'copyright': 'Copyright',
  'date': 'Date and time',
  'panorama': 'Panorama',
  'gps': 'GPS location',
  'serial-number': 'Serial number',
  'camera': 'Camera make and model',
  'maker-notes': 'Maker notes',
  'comment': 'Comment',
  'thumbnail': 'Embedded thumbnail',
  'motion-video': 'Motion video',
  'c2pa': 'C2PA content credentials',
};

const form = document.querySelector('form');
const byId = (id) => document.getElementById(id);

function say(state, text) {
  byId('status').dataset.state = state;
  byId('status').textContent = text;
}

function list(id, names, otherwise) {
  const labels = names.length ? names.map((name) => LABELS[name] ?? name) : [otherwise];
  byId(id).replaceChildren(
    ...labels.map((textContent) => Object.assign(document.createElement('li'), { textContent })));
}

function show({ picture, thumbnail, width, height, lossless, removed, kept }) {
  byId('picture').src = byId('picture-link').href = picture;
  byId('thumbnail').src = thumbnail;
  byId('caption').textContent =
    `Clean picture, ${width} × ${height}, ${lossless ? 'without loss' : 'converted'}`;
  list('removed', removed, 'Nothing personal was found');
  list('kept', kept, 'Only the picture');
  byId('result').hidden = false;
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const button = form.querySelector('button');
  button.disabled = byId('result').hidden = true;
  say('busy', 'Uploading…');
  try {
    const response = await fetch(form.action, { method: 'POST', body: new FormData(form) });
    const reply = await response.json();
    if (response.ok) show(reply);
    say(response.ok ? 'stored' : 'refused', reply.error ?? 'Stored.');
  } catch {
    say('refused', 'The server did not answer. Try again.');
  }
  button.disabled = false;
});
