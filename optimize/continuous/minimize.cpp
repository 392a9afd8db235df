#include "optimize/continuous/minimize.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <new>

namespace nstar::core::search {
namespace {

/// One run of COBYLA. It asks for the objective and the constraints separately, so the last point is cached.
class Descent {
 public:
  Descent(const Minimization& problem, std::optional<Minimum>& best)
      : problem_(problem),
        best_(best),
        solver_(nlopt_create(NLOPT_LN_COBYLA, static_cast<unsigned>(problem.lower.size())), nlopt_destroy) {
    if (!solver_) throw std::bad_alloc();
  }

  void run(std::vector<double> x) {
    const auto first = evaluate(x);
    if (!first) return;
    last_x_ = x;
    last_ = *first;
    // COBYLA hangs on NaN, so an undefined point reads as clearly worse than the start.
    undefined_ = {first->objective + 1 + std::abs(first->objective), first->constraints};
    for (double& constraint : undefined_.constraints) constraint = std::max(constraint, 0.0) + 1;

    nlopt_opt solver = solver_.get();
    nlopt_set_lower_bounds(solver, problem_.lower.data());
    nlopt_set_upper_bounds(solver, problem_.upper.data());
    nlopt_set_initial_step(solver, share_of_box(problem_.first_step).data());
    nlopt_set_xtol_abs(solver, share_of_box(problem_.last_step).data());
    nlopt_set_maxeval(solver, problem_.max_evaluations);
    nlopt_set_min_objective(solver, objective, this);
    nlopt_add_inequality_mconstraint(solver, static_cast<unsigned>(last_.constraints.size()), constraints, this,
                                     nullptr);
    double ignored = 0;
    nlopt_optimize(solver, x.data(), &ignored);
    if (error_) std::rethrow_exception(error_);
  }

 private:
  static double objective(unsigned /*size*/, const double* x, double* /*gradient*/, void* self) {
    return static_cast<Descent*>(self)->at(x).objective;
  }

  static void constraints(unsigned /*count*/, double* result, unsigned /*size*/, const double* x, double* /*gradient*/,
                          void* self) {
    std::ranges::copy(static_cast<Descent*>(self)->at(x).constraints, result);
  }

  [[nodiscard]] std::vector<double> share_of_box(double share) const {
    std::vector<double> result(problem_.lower.size());
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = share * (problem_.upper[i] - problem_.lower[i]);
    return result;
  }

  // An exception must not cross NLopt's C frames.
  const Evaluation& at(const double* x) noexcept {
    if (error_ || std::equal(last_x_.begin(), last_x_.end(), x)) return last_;
    try {
      std::copy_n(x, last_x_.size(), last_x_.begin());
      last_ = evaluate(last_x_).value_or(undefined_);
    } catch (...) {
      error_ = std::current_exception();
      nlopt_force_stop(solver_.get());
    }
    return last_;
  }

  std::optional<Evaluation> evaluate(const std::vector<double>& x) {
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if (!std::ranges::all_of(x, is_finite)) return {};
    auto result = problem_.evaluate(x);
    if (!result || !is_finite(result->objective) || !std::ranges::all_of(result->constraints, is_finite)) return {};
    double violation = 0;
    for (const double constraint : result->constraints) violation += constraint > allowed_violation ? constraint : 0;
    if (!best_ || std::pair(violation, result->objective) < std::pair(best_->violation, best_->objective)) {
      best_ = Minimum{x, result->objective, violation};
    }
    return result;
  }

  const Minimization& problem_;
  std::optional<Minimum>& best_;
  std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver_;
  std::vector<double> last_x_;
  Evaluation last_;
  Evaluation undefined_;
  std::exception_ptr error_;
};

}  // namespace

std::optional<Minimum> minimize(const Minimization& problem, const std::vector<std::vector<double>>& starts) {
  std::optional<Minimum> best;
  for (const std::vector<double>& start : starts) Descent(problem, best).run(start);
  return best;
}

}  // namespace nstar::core::search
