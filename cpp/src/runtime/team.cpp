#include "runtime/team.hpp"

#include <algorithm>
#include <cfenv>
#include <csignal>
#include <exception>
#include <future>

#include "rlscontact/machine.hpp"
#include "runtime/threads.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace rlscontact::detail {
namespace {

constexpr double kWholeStage = 1e12;
constexpr std::chrono::milliseconds kReportInterval{100};

struct Cancelled : std::exception {};

std::size_t thread_count([[maybe_unused]] const std::optional<int>& requested) {
#ifdef _OPENMP
  if (requested) return static_cast<std::size_t>(*requested);
  if (omp_in_parallel() != 0) return 1;  // The host's own threads already fill the cores.
  return std::min<std::size_t>(usable_cores(), kMostThreads);
#else
  return 1;
#endif
}

// Round to nearest, trap nothing, and flush subnormal numbers, which are slow, to zero.
void set_floating_point_mode() {
  std::fesetenv(FE_DFL_ENV);
#ifdef __SSE2__
  constexpr unsigned kFlushToZero = 0x8040;
  _mm_setcsr(_mm_getcsr() | kFlushToZero);
#endif
}

// The host's signals go to the host's threads. OpenMP's workers inherit this mask.
void block_signals() {
#ifndef _WIN32
  sigset_t signals;
  sigfillset(&signals);
  for (const int own : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGPROF}) {
    sigdelset(&signals, own);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
#endif
}

}  // namespace

void Team::start() {
  if (!can_start(threads_ - 1)) threads_ = 1;
  start_apart(threads_);
}

void Team::for_each(std::size_t count, const Task& body) {
  std::atomic<std::size_t> next{0};
  const auto work = [&](std::size_t thread) {
    for (std::size_t task = next++; task < count; task = next++) {
      check_cancelled();
      body(task, thread);
    }
  };
#ifdef _OPENMP
  if (threads_ > 1 && count > 1) {
    std::exception_ptr error;
    std::atomic<bool> failed{false};
#pragma omp parallel num_threads(static_cast<int>(threads_))
    try {
      set_floating_point_mode();
      work(static_cast<std::size_t>(omp_get_thread_num()));
    } catch (...) {
      next = count;
      if (!failed.exchange(true)) error = std::current_exception();
    }
    if (error) std::rethrow_exception(error);
    return;
  }
#endif
  work(0);
}

void Team::for_ranges(std::size_t count, std::size_t step,
                      const std::function<void(Range, std::size_t)>& body) {
  for_each(ceil_div(count, step), [&](std::size_t task, std::size_t thread) {
    body(Range{0, count}.piece(task, step), thread);
  });
}

void Team::begin_stage(const char* name) {
  stop_clock();
  done_ = 0;
  stage_ = name;
}

void Team::advance(double share) {
  check_cancelled();
  done_ += static_cast<long long>(share * kWholeStage);
}

Timings Team::finish() {
  stop_clock();
  return std::move(timings_);
}

double Team::fraction() const {
  return std::min(1.0, static_cast<double>(done_) / kWholeStage);
}

void Team::check_cancelled() const {
  if (cancelled_) throw Cancelled();
}

void Team::stop_clock() {
  const auto now = std::chrono::steady_clock::now();
  if (const char* name = stage_) {
    auto entry = std::find_if(timings_.begin(), timings_.end(),
                              [&](const auto& timing) { return timing.first == name; });
    if (entry == timings_.end()) entry = timings_.emplace(entry, name, 0);
    entry->second += std::chrono::duration<double>(now - stage_start_).count();
  }
  stage_start_ = now;
}

void run_job(const Options& options, const std::function<void(Team&)>& job) {
  Team team(thread_count(options.threads));
  // The future's destructor waits for the job, also while an exception unwinds.
  auto running = std::async(std::launch::async, [&] {
    block_signals();
    set_floating_point_mode();
    team.start();
    job(team);
  });
  if (!options.progress) return running.get();
  try {
    options.progress("start", 0);
    while (running.wait_for(kReportInterval) != std::future_status::ready) {
      if (const char* stage = team.stage()) options.progress(stage, team.fraction());
    }
  } catch (...) {
    team.cancel();
    throw;
  }
  running.get();
  options.progress("done", 1);
}

}  // namespace rlscontact::detail
