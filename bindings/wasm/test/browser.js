import { execFileSync } from 'node:child_process';

import { chromium } from 'playwright-core';

/** Starts the system's Chromium, headless. */
export function launchBrowser() {
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? String(execFileSync('sh', ['-c', 'command -v chromium'])).trim(),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking',
      '--disable-component-update', '--disable-sync'],
  });
}
