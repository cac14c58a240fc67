// Giving up the GIL, taking it, and calling Python, in threads that may outlive the interpreter.
//
// While Python exits, it ends any other thread that asks for the GIL. With glibc that unwinds the thread's stack, which
// aborts at the first destructor that takes the GIL. So such a thread sleeps here instead until the process ends.
// pybind11's own guards and its wrapper for std::function do not, and must not be used.
#pragma once

#include <pybind11/pybind11.h>

#include <functional>
#include <memory>
#include <optional>

#include "segre/stop.hpp"

namespace segre::python {

namespace py = pybind11;

/// With the GIL. Unlike pybind11's call, it is safe for a function that runs Python code, which may give the GIL up.
py::object call(py::handle function, const py::tuple& arguments);

/// From any thread. Throws Stopped in one of the library's own threads once Python exits.
void with_gil(const std::function<void()>& work);

/// A Python object that may be copied and dropped without the GIL.
using Shared = std::shared_ptr<PyObject>;
Shared share(py::object object);

/// A Python exception that may be caught, read and dropped without the GIL. Python gets the exception itself.
class Raised : public std::runtime_error {
 public:
  /// With the GIL. Takes the exception that is set.
  static Raised current();

  // With the GIL.
  [[nodiscard]] bool is_interrupt() const;
  void restore() const;

 private:
  Raised(const std::string& message, Shared exception)
      : std::runtime_error(message), exception_(std::move(exception)) {}

  Shared exception_;
};

/// Releases the GIL for the work, and takes it now and then to run signal handlers. What one raises ends the work.
void run_without_gil(const std::function<void()>& work);

template <class Work>
auto without_gil(Work work) {
  if constexpr (std::is_void_v<decltype(work())>) {
    run_without_gil(std::ref(work));
  } else {
    std::optional<decltype(work())> result;
    run_without_gil([&] { result.emplace(work()); });
    return std::move(result).value();
  }
}

}  // namespace segre::python
