#include "cli/program.hpp"

int main(int argc, char** argv) { return nstar::core::run_program(argc, argv); }
