// Letting go of Python's global lock, and taking it back.
//
// Python before 3.14 ends a daemon thread with pthread_exit if it asks for the lock during
// shutdown. That unwinds through destructors, and so aborts the host. Unlike pybind11's guards,
// these leave such a thread asleep until the process has ended, as later Pythons do.
#pragma once

#include <pybind11/pybind11.h>

namespace rlscontact::bindings {

class WithoutGil {
 public:
  WithoutGil();
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();
};

// Only within a WithoutGil of the same thread.
class WithGil {
 public:
  WithGil();
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil();
};

// Calls Python code, which may itself let go of the lock. Needs the lock.
pybind11::object call(const pybind11::handle& function, const pybind11::tuple& arguments);

// Runs Python's signal handlers, and throws what they raise. Only within a WithoutGil.
void check_signals();

}  // namespace rlscontact::bindings
