// Pairs on which an answer was once wrong, kept as jobs in data/frozen.jsonl with the kinds that are right.
#include <doctest/doctest.h>

#include "io/files.hpp"
#include "io/read/fields.hpp"
#include "support.hpp"

using namespace segre;

TEST_CASE("each frozen pair passes the oracle, with the expected kinds" * doctest::test_suite("frozen")) {
  io::Input file(SEGRE_TEST_DATA "/frozen.jsonl");
  io::JobStream stream(file);
  while (const std::optional<io::JobText> text = stream.next()) {
    std::string id;
    const io::Job job = std::get<io::Job>(io::read_job(*text, {}, id));
    const io::Json expect = io::parse(*text, id).at("expect");
    CAPTURE(id);
    const Intersection answer = intersect(job.a, job.b, job.settings.options);
    CHECK(test::fault(job.a, job.b, job.settings.options, answer) == "");
    CHECK(test::curve_kinds(answer) == expect.at("curves").get<std::string>());
    CHECK(test::point_kinds(answer) == expect.at("points").get<std::string>());
  }
}
