// The threads of one job: parallel loops, progress, timing and cancellation. All parallel work
// goes through here.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "rlscontact/options.hpp"
#include "runtime/range.hpp"

namespace rlscontact::detail {

inline constexpr int kMostThreads = 1024;

using Timings = std::vector<std::pair<std::string, double>>;

class Team {
 public:
  using Task = std::function<void(std::size_t task, std::size_t thread)>;

  explicit Team(std::size_t threads) : threads_(threads) {}

  std::size_t threads() const { return threads_; }

  // Starts the threads, so that the free memory no longer counts their stacks. If the system would
  // refuse some, the team shrinks to one.
  void start();

  // Runs tasks 0..count-1, handing them out in order, and rethrows the first exception of any.
  // A result must not depend on which thread ran a task: `thread` only selects scratch memory.
  void for_each(std::size_t count, const Task& body);

  // The same over the pieces of 0..count-1, `step` indices to a task.
  void for_ranges(std::size_t count, std::size_t step,
                  const std::function<void(Range, std::size_t thread)>& body);

  // Starts the clock of a stage, or restarts it. `name` must be a literal.
  void begin_stage(const char* name);
  // Adds to the share of the stage that is done, and stops here if the job was cancelled.
  void advance(double share);
  // Only stops. It is for long serial loops and long tasks, and is cheap enough for every row.
  void check_cancelled() const;
  Timings finish();

  // For the thread that watches the job.
  const char* stage() const { return stage_; }
  double fraction() const;
  void cancel() { cancelled_ = true; }

 private:
  void stop_clock();

  std::size_t threads_;
  std::atomic<bool> cancelled_{false};
  std::atomic<const char*> stage_{nullptr};
  std::atomic<long long> done_{0};
  std::chrono::steady_clock::time_point stage_start_;
  Timings timings_;
};

// Runs `job` on a new thread, while the calling one reports progress.
//
// OpenMP keeps its pool and settings for each thread that starts regions, so a thread of our own
// leaves the host's alone, works from inside the host's regions, and leaves no pool behind for a
// forked child to hang on. It also gets its own floating-point mode.
void run_job(const Options& options, const std::function<void(Team&)>& job);

}  // namespace rlscontact::detail
