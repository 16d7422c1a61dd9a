/* The entry point that makes a program of the NuSMV library, for the tests to use as a judge. */

#include <stddef.h>

void NuSMVCore_init_data(void);
void NuSMVCore_init(void *packages, int count);
void NuSMVCore_init_cmd_options(void);
int NuSMVCore_main(int argc, char **argv, int *status);

int main(int argc, char **argv) {
  int status = 0;
  NuSMVCore_init_data();
  NuSMVCore_init(NULL, 0);
  NuSMVCore_init_cmd_options();
  NuSMVCore_main(argc, argv, &status);
  return status;
}
