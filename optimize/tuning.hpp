// The constants of the search. Each is a judgement, and its comment says what it trades off.
// docs/background/optimize.md has the measured results of them all together.
// Positions on an axis run from 0 to 1, and level k is 2^k first runs.
#pragma once

#include <cstddef>
#include <utility>

#include "fields/basics.hpp"

namespace nstar::core::search::tuning {

// Covering the space. More points find more valleys, and each costs a first run.
constexpr double most_systems = 4096;             // to enumerate, which is what earns a global guarantee
constexpr double most_automatic_systems = 512;    // an open range earns no such guarantee, so it gets fewer
constexpr double points_per_system = 8;           // a point that shares its runs still costs a row in the result
constexpr Count coarse_points = 300;              // a grid that only has to find starts
constexpr Count probing_points = 150;             // a grid that is paid for again at each widening
constexpr Count values_per_coarse_axis = 33;      // so that a lone axis does not take a whole grid's budget
constexpr Count values_per_continuous_axis = 17;  // as far apart as a stencil's first step
constexpr std::size_t most_starts = 3;            // each costs a descent and a refinement
constexpr double same_valley = 0.2;               // starts this close in position would likely end at one point
constexpr double worthwhile_move = 1.0 / 4;       // of the tolerance: a smaller gain is not worth following

// Automatic ranges. They double, so a start that is too small costs only a few more grids.
constexpr double first_range = 16;           // in customers, or in a duration's own scale
constexpr double spare_servers = 3;          // in square roots of the load, and as many again for small loads
constexpr double setups_worth_waiting = 8;   // a lull of more set-up times than this is seldom worth staying on for
constexpr double small_load = 25;            // up to here, a few spare servers can make a system too large to solve
constexpr int most_fruitless_doublings = 4;  // enough to see past a rise in cost, without running to the ceiling
constexpr double smaller_miss = 0.99;        // a miss that shrinks by less than this is no reason to widen

// Fields that move in steps. Their automatic ranges are wide from the start, as a walk crosses them in few strides.
constexpr double most_rungs = 64;         // a range of the user's with more steps than this gets only round ones
constexpr std::size_t fewest_rungs = 12;  // with fewer round values than this, a range gets finer ones
constexpr double room_above_today = 4;    // an automatic range reaches at least this many times today's value
constexpr double first_replicas = 64;     // and a count of replicas at least this
constexpr double peak_over_mean = 32;     // or this many times those that the mean load keeps busy
constexpr double least_target = 0.2;      // of a replica's slots: five replicas for the work of one
constexpr double longest_backlog = 300;   // in seconds of a replica's work: the highest target
constexpr double first_backlog = 50;      // which is at least this many customers for each slot
constexpr double most_backlog = 10'000;   // and at most this many

// The walk over them. One walk is always made; the customers only limit the further ones.
constexpr double walk_customers = 20e6;          // 200 replays of a long log, or thousands of a short one
constexpr double seconds_worth_a_customer = 40;  // in a sparse log, the controller's ticks take most of the time
constexpr Count fewest_walk_points = 150;        // about one walk, so a space this small is enumerated at any price
constexpr Count fewest_spread_points = 24;       // a better start shortens the walk by more than these cost
constexpr Count widest_stride = 4;               // then 2, then single steps
constexpr Count strides_in_range = 20;           // stride s is (s - 1) of these parts of an axis

// Selection. The effort that one search may spend on doubts that longer runs hardly reduce.
constexpr std::size_t screening_batch = 64;   // systems in one experiment: enough to share a tape, in little memory
constexpr Count run_limits_in_all = 10;       // so that a hundred near ties do not each take run.max_customers
constexpr int most_confirmations = 8;         // each has half the risk of the last, and so needs a longer run
constexpr double worthwhile_entry = 1.0 / 8;  // of the tolerance: a new entrant must gain more, as it adds to the risk
constexpr double aim_in_half_widths = 1.5;    // a point aimed just 1 inside its limit would fail half of its checks

// Continuous fields. A wide stencil sees through noise, and a narrow one fits a quadratic better.
constexpr double first_step = 1.0 / 16;  // in position, as are the next two
constexpr double widest_step = 1.0 / 4;  // the stencil then spans half of the range
constexpr double narrowest_step = 1e-6;  // ends the narrowing at the edge of the stable settings
constexpr double most_bend = 16;         // in tolerances of cost across a step, beyond which no quadratic is trusted
constexpr double flat_enough = 0.75;     // in tolerances: with less to spare at a side, the cost may fall beyond it
constexpr double shape_noise = 1.0 / 4;  // of the tolerance: a noisier slope would mislead, so the arms run longer
constexpr double kept_shape = 1.0 / 8;   // of a step: a centre that has moved less keeps its stencil's quadratic
constexpr double far_from_decided = 2;   // in tolerances of regret: one doubling of the run could not remove as much
constexpr int most_final_moves = 4;      // at the longest run, moves serve only to end inside the limits
constexpr int probes_in_descent(int axes) { return 10 + 15 * axes; }  // few, as noise soon stalls a descent
constexpr int solutions_per_axis = 200;                               // these three only make sure that the search ends
constexpr int most_surface_steps = 80;
constexpr int most_refinements = 100;

// Scans of a replayed log, by strides that halve from the first of a pair to the second.
constexpr Count scan_steps = 1024;                         // in a range: the finest values that are told apart
constexpr std::pair<Count, Count> exact_strides{32, 1};    // with nothing random, a point is one pass over the log
constexpr std::pair<Count, Count> noisy_strides{128, 16};  // otherwise dozens, so only the leader gets finer ones
constexpr Count longest_fine_log = 250'000;                // as in a longer log, whose jumps are too small to hide much
constexpr Count most_scan_customers = 50'000'000;  // distant settings are scanned only while the search is cheap

// Explanations promise nothing, so they run few points, and stop at low levels.
constexpr std::size_t explained_points = 4;
constexpr int explanation_level = 2;
constexpr int borderline_level = 4;     // higher, since an estimate on the wrong side of a limit changes the answer
constexpr std::size_t most_folds = 14;  // each is a search of its own; a longer log leaves out neighbours together

}  // namespace nstar::core::search::tuning
