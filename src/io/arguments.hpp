// Parsing a command line. This header brings in CLI11: include it once in a program.
#pragma once

#include <CLI/CLI.hpp>
#include <optional>

#include "io/terminal.hpp"
#include "io/write/printable.hpp"

namespace segre::io {

/// `words` are the arguments, last first. Returns the exit status if they are wrong or ask for help.
inline std::optional<int> parse_arguments(CLI::App& app, std::vector<std::string> words) {
  app.failure_message([](const CLI::App* /*app*/, const CLI::Error& error) {
    return printable(error.what()) + "\nRun with --help for more information.\n";
  });
  // On Windows, CLI11 would take a path that starts with a slash for an option.
  for (CLI::App* verb : app.get_subcommands([](CLI::App* /*verb*/) { return true; }))
    verb->allow_windows_style_options(false);
  try {
    app.parse(std::move(words));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : cannot_run;
  }
  return std::nullopt;
}

}  // namespace segre::io
