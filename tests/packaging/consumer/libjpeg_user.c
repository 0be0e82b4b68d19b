/* A program that knows only libjpeg. It writes standard input as a PPM, and
 * claims the ABI version that its argument gives. */

#include <stdio.h>
#include <stdlib.h>

/* It needs the headers above. */
#include <jpeglib.h>

int main(int argc, char** argv) {
  struct jpeg_error_mgr errors;
  struct jpeg_decompress_struct info = {.err = jpeg_std_error(&errors)};
  jpeg_CreateDecompress(&info, argc > 1 ? atoi(argv[1]) : JPEG_LIB_VERSION,
                        sizeof(info));
  jpeg_stdio_src(&info, stdin);
  jpeg_read_header(&info, TRUE);
  jpeg_start_decompress(&info);
  printf("P6\n%u %u\n255\n", info.output_width, info.output_height);
  JSAMPARRAY row = info.mem->alloc_sarray((j_common_ptr)&info, JPOOL_IMAGE,
                                          3 * info.output_width, 1);
  while (info.output_scanline < info.output_height) {
    jpeg_read_scanlines(&info, row, 1);
    fwrite(row[0], 3, info.output_width, stdout);
  }
  jpeg_finish_decompress(&info);
  jpeg_destroy_decompress(&info);
  return 0;
}
