#include "gil.hpp"

#include <chrono>
#include <thread>

#include "segre/compiler.hpp"

namespace segre::python {
namespace {

/// Makes a call to Python's C API, and never returns if Python ends the thread in it. Inlined in a destructor, it would
/// abort before it slept.
template <class Call>
SEGRE_NOINLINE void or_sleep(Call api_call) {
  struct Guard {
    bool returned = false;
    ~Guard() {
      while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } guard;
  api_call();
  guard.returned = true;
}

/// Whether Python exits, and this thread is unknown to it. No state can then be made for the thread.
bool is_stranded() { return Py_IsInitialized() == 0 && PyGILState_GetThisThreadState() == nullptr; }

class HeldGil {
 public:
  HeldGil() {
    or_sleep([&] { state_ = PyGILState_Ensure(); });
  }
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;
  ~HeldGil() {
    or_sleep([&] { PyGILState_Release(state_); });
  }

 private:
  PyGILState_STATE state_{};
};

class ReleasedGil {
 public:
  ReleasedGil() = default;
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() {
    or_sleep([&] { PyEval_RestoreThread(thread_); });
  }

 private:
  PyThreadState* thread_ = PyEval_SaveThread();
};

/// "ValueError: cause".
std::string message_of(py::handle exception) {
  PyObject* text = nullptr;
  or_sleep([&] { text = PyObject_Str(exception.ptr()); });
  const auto owner = py::reinterpret_steal<py::object>(text);
  const char* cause = text != nullptr ? PyUnicode_AsUTF8(text) : nullptr;
  PyErr_Clear();
  return Py_TYPE(exception.ptr())->tp_name + std::string(": ") + (cause != nullptr ? cause : "");
}

}  // namespace

py::object call(py::handle function, const py::tuple& arguments) {
  PyObject* result = nullptr;
  or_sleep([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw Raised::current();
  return py::reinterpret_steal<py::object>(result);
}

void with_gil(const std::function<void()>& work) {
  if (is_stranded()) throw Stopped();
  const HeldGil held;
  work();
}

Shared share(py::object object) {
  return {object.release().ptr(), [](PyObject* last) {
            if (is_stranded()) return;
            const HeldGil held;
            or_sleep([&] { Py_DecRef(last); });
          }};
}

Raised Raised::current() {
  PyObject* type = nullptr;
  PyObject* value = nullptr;
  PyObject* trace = nullptr;
  PyErr_Fetch(&type, &value, &trace);
  or_sleep([&] { PyErr_NormalizeException(&type, &value, &trace); });
  if (trace != nullptr) PyException_SetTraceback(value, trace);
  Py_DecRef(type);
  Py_DecRef(trace);
  Shared exception = share(py::reinterpret_steal<py::object>(value));
  return {message_of(value), std::move(exception)};
}

bool Raised::is_interrupt() const {
  return PyErr_GivenExceptionMatches(exception_.get(), PyExc_KeyboardInterrupt) != 0;
}

void Raised::restore() const { PyErr_SetObject(PyExceptionInstance_Class(exception_.get()), exception_.get()); }

void run_without_gil(const std::function<void()>& work) {
  // Taking the GIL from a busy thread costs Python's switch interval of 5 ms, so this loses a tenth at most.
  constexpr std::chrono::milliseconds between_checks(50);
  using Clock = std::chrono::steady_clock;
  std::optional<Raised> raised;
  Clock::time_point next = Clock::now() + between_checks;
  // The thread that makes Python exit may still call from a finaliser. Any other should stop before the process ends.
  const bool before_exit = Py_IsInitialized() != 0;
  try {
    const StopScope scope([&] {
      if (raised || (before_exit && Py_IsInitialized() == 0)) return true;
      if (Clock::now() < next) return false;
      const HeldGil held;
      next = Clock::now() + between_checks;
      if (PyErr_CheckSignals() != 0) raised = Raised::current();
      return raised.has_value();
    });
    const ReleasedGil released;
    work();
  } catch (const Stopped&) {
    raised ? raised->restore() : PyErr_SetNone(PyExc_KeyboardInterrupt);
    throw py::error_already_set();
  }
}

}  // namespace segre::python
