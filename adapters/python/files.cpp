// Files are written as the commands write them. A path comes as the bytes of os.fsencode.
#include "io/files.hpp"

#include "bindings.hpp"

namespace segre::python {

void bind_files(py::module_& module) {
  module.def("check_step_name", [](const std::string& path) {
    static_cast<void>(io::output_format(path, {io::FileFormat::step}, io::FileFormat::step));
  });
  module.def("write_file", [](const std::string& path, const std::string& text, bool whole) {
    try {
      return py::bytes(without_gil([&] {
        io::Output output(path, {});
        output.stream() << text;
        if (!whole) return output.commit_partial();
        output.commit();
        return path;
      }));
    } catch (const std::system_error& error) {
      const auto name = py::reinterpret_steal<py::object>(PyUnicode_DecodeFSDefault(path.c_str()));
      PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code().value(), error.code().message(), name).ptr());
      throw py::error_already_set();
    }
  });
}

}  // namespace segre::python
