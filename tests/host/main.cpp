// Calls into the host's shared library.
int count_faults(const char* path);

int main(int argc, char** argv) {
  return argc == 2 ? count_faults(argv[1]) : 2;
}
