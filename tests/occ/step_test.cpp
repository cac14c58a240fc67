// The STEP files of solids, as OpenCASCADE reads them.
#include <doctest/doctest.h>

#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <STEPControl_Reader.hxx>
#include <sstream>

#include "sampled_parts.hpp"
#include "segre/occ_solid.hpp"

TEST_CASE("each sampled part is read back as a valid solid of its volume" * doctest::test_suite("step")) {
  segre::test::Random random(22);
  for (const segre::test::SampledPart& part : segre::test::sampled_parts()) {
    INFO(part.name);
    std::stringstream text;
    segre::write_step(segre::solid(scan_of(part, random)), text, {.unit = segre::LengthUnit::centimetre});
    STEPControl_Reader reader;
    REQUIRE(reader.ReadStream("part", text) == IFSelect_RetDone);
    reader.TransferRoots();
    const TopoDS_Shape shape = reader.OneShape();
    GProp_GProps measures;
    BRepGProp::VolumeProperties(shape, measures, 1e-8);
    CHECK(BRepCheck_Analyzer(shape).IsValid());
    CHECK(measures.Mass() == doctest::Approx(1000 * part.volume).epsilon(1e-5));
  }
}

TEST_CASE("each sampled part converts to valid solids of its volume" * doctest::test_suite("step")) {
  segre::test::Random random(23);
  for (const segre::test::SampledPart& part : segre::test::sampled_parts()) {
    INFO(part.name);
    double volume = 0;
    for (const TopoDS_Solid& body : segre::occ::from_solid(segre::solid(scan_of(part, random)))) {
      GProp_GProps measures;
      BRepGProp::VolumeProperties(body, measures, 1e-8);
      volume += measures.Mass();
    }
    CHECK(volume == doctest::Approx(part.volume).epsilon(1e-5));
  }
  CHECK_THROWS_WITH(segre::occ::from_solid({}), "solid: is not closed");
}
