// cheapest FILE [PATH=VALUE...]: prints the cheapest threshold, then the whole result.
#include <clocale>
#include <iostream>

#include <nstar/nstar.hpp>

int main(int argc, char** argv) {
  std::setlocale(LC_ALL, "");
  if (argc < 2) return 2;
  try {
    const auto scenario = nstar::Scenario::from_file(argv[1], {argv + 2, argv + argc});
    const nstar::Result result = nstar::optimize(scenario);
    if (!result.has("/best")) return 3;
    std::cout << "N = " << result.number("/best/settings/policy.N") << '\n' << result.json();
  } catch (const nstar::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
