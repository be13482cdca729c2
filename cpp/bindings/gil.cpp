#include "gil.hpp"

#include <pthread.h>
#include <unistd.h>

namespace rlscontact::bindings {
namespace {

namespace py = pybind11;

thread_local PyThreadState* released_state = nullptr;

void sleep_for_ever(void* /*unused*/) {
  while (true) pause();
}

// `work` must not throw. Inlined into a destructor, this would abort before its handler ran.
template <class Work>
[[gnu::noinline]] void sleeping_if_ended(Work work) {
  pthread_cleanup_push(sleep_for_ever, nullptr);
  work();
  pthread_cleanup_pop(0);
}

void release() {
  released_state = PyEval_SaveThread();
}

void acquire() {
  sleeping_if_ended([] { PyEval_RestoreThread(released_state); });
}

}  // namespace

WithoutGil::WithoutGil() {
  release();
}

WithoutGil::~WithoutGil() {
  acquire();
}

WithGil::WithGil() {
  acquire();
}

WithGil::~WithGil() {
  release();
}

py::object call(const py::handle& function, const py::tuple& arguments) {
  PyObject* result = nullptr;
  sleeping_if_ended([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

void check_signals() {
  const WithGil held;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

}  // namespace rlscontact::bindings
