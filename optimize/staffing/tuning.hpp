// The constants of the searches for a staffing. Each is a judgement, and its comment says what it trades off.
#pragma once

#include <array>
#include <cstddef>

#include "fields/basics.hpp"

namespace nstar::core::staffing::tuning {

// How long trials run. Longer ones leave fewer close calls, and take more time.
constexpr Count long_trials = 10;          // a search has 10 to 20, so all of it costs one or two runs to the limit
constexpr Count short_divisor = 8;         // for trials that only bracket an answer, or stand beside a solved one
constexpr Count beside_divisor = 4;        // for those beside a simulated answer: their intervals are twice as wide
constexpr Count cheap_run = 1'000'000;     // customers; a run this short takes too little time to be worth cutting
constexpr Count fewest_steady_rates = 4;   // the rates of a profile share one trial's length, and only give a start
constexpr double early_risk_share = 0.01;  // of the risk, for each early look: so many looks add little to it
constexpr double futile_risk = 0.01;       // of giving up on a count that just has its margin, which costs one server

// When more servers cannot help. These only make sure that a hopeless search ends.
constexpr double negligible = 1e-15;  // a wait, or a share of customers
constexpr double plain_queue = 1e-3;  // customers; so many waiting show at a glance that more servers would help
constexpr double hopeless_servers(double load) { return 100 * (load + 10); }
constexpr double ample_roots = 6;   // this many square roots of the load above it, next to nobody waits...
constexpr double ample_extra = 10;  // ...with this many more for small loads
constexpr double beyond_ample = 2;  // times as many do even for a backlog, or a day far above the average

// A day.
constexpr std::size_t most_in_order = 1000;  // intervals; each trial of a solver also walks through all those before it
constexpr double fading_times = 3;  // mean waits or stays, after which some 5% of an exponential's effect is left
constexpr std::size_t shortage_reach =
    1;                             // intervals on each side; where a change is felt further, every pass tries anew
constexpr Count usual_stride = 4;  // wider strides need more trials, so each then runs for less
inline constexpr std::array rough_divisors{64.0, 12.0};  // rough passes settle most counts at a fraction of the cost
constexpr double least_rough_saving = 4;                 // a rough pass that is not this much shorter would not pay
constexpr double most_gain_of_controls =
    8;                              // trials are shortened by the gain, which the first of them measures roughly
constexpr Count final_lengths = 4;  // the chosen schedule may run this much longer, for precise figures

// Limits over a day or a run.
constexpr int ladders_alone = 40;           // they cost next to nothing, and the last repeats itself long before
constexpr int ladders_with_carry_over = 3;  // each takes a dozen solutions, and a fourth seldom saves a server
// The logarithm of the ratio of one server's gain to the next one's, beyond those that are measured.
constexpr double least_fall = 0.02;  // so that an interval's servers stay in order
constexpr double usual_fall = 0.4;   // where the last server cannot be taken away to measure it
constexpr double steepest_fall = 3;

// Shifts.
constexpr std::size_t largest_roster = 5'000'000;  // shifts times the intervals that each works
/// The nodes of branch and cut, for a programme with so many coefficients. A day in half hours gets all that it needs.
constexpr int roster_nodes(int coefficients) { return 20 + 2'000'000 / (coefficients + 500); }

// Headroom, as a factor on the arrivals.
constexpr double highest_probed_load = 0.9;  // where nothing queues; a run settles in (1 - load)^-2 services
constexpr double largest_factor = 100;       // beyond this, a figure would mean nothing to a planner
constexpr double finest_step = 1e-4;         // where bisection ends: a hundredth of a percent
constexpr double linear_roots = 0.1;  // waits respond on the scale of the load's square root: nearly linearly in this

}  // namespace nstar::core::staffing::tuning
