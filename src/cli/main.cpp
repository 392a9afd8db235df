#include "cli/program.hpp"

int main(int argc, char** argv) { return nstar::run_program(argc, argv); }
