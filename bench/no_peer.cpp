// Without OpenCASCADE, the benchmark times segre alone.
#include "bench.hpp"

namespace segre::bench {

std::string peer_name() { return ""; }
void time_peers(const io::Job& /*job*/, Measurement& /*out*/) {}
void print_conics(std::ostream& /*out*/) {}
void print_approaches(std::ostream& /*out*/) {}
void print_booleans(std::ostream& /*out*/) {}

}  // namespace segre::bench
