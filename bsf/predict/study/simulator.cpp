#include "bsf/predict/study/simulator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "bsf/error.hpp"
#include "bsf/io/input.hpp"
#include "bsf/io/output.hpp"

namespace bsf::predict {
namespace {

constexpr double host_flops = 1e9;  // Any figure does, as long as SimGrid is told that this computer has it too.
constexpr double largest_message = 1 << 30;

// smpirun splits arguments at blanks, so the program behind it is started directly. The script says where that is.
std::string find_smpimain() {
  const char* search = std::getenv("PATH");
  for (std::string_view rest = search != nullptr ? search : ""; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find(':'));
    rest.remove_prefix(std::min(folder.size() + 1, rest.size()));
    const std::filesystem::path smpirun = std::filesystem::path(folder) / "smpirun";
    if (std::error_code ignored; !std::filesystem::is_regular_file(smpirun, ignored)) continue;
    const std::string script = read_text(smpirun);
    const std::size_t name = script.find("/smpimain\"");
    if (name == std::string::npos) continue;
    const std::size_t begin = script.rfind('"', name) + 1;
    return script.substr(begin, script.find('"', name) - begin);
  }
  throw InputError({"study"},
                   "a simulated study needs SimGrid's smpirun on the PATH; ./bsfw installs it (libsimgrid-dev)");
}

// The part of the latency for which neither end is busy.
double wire_latency(const Link& link) { return link.latency - 2 * link.overhead; }

// Each node hangs on a switch that never blocks, so a message between nodes crosses two links.
std::string platform(const Machine& machine, int nodes) {
  return fmt::format(
      "<?xml version='1.0'?>\n<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n<platform "
      "version=\"4.1\">\n"
      "  <cluster id=\"cluster\" prefix=\"node\" suffix=\"\" radical=\"0-{0}\" speed=\"{1}f\" core=\"{2}\"\n"
      "           sharing_policy=\"SPLITDUPLEX\" bw=\"{3}Bps\" lat=\"{4}s\" loopback_bw=\"{3}Bps\" "
      "loopback_lat=\"{5}s\"/>\n"
      "</platform>\n",
      nodes - 1, host_flops * machine.node.speed, machine.node.cores, machine.network.bandwidths.back().bandwidth,
      wire_latency(machine.network) / 2, wire_latency(machine.shared_memory));
}

// A short message flows at the link's peak, and the rest of its transfer is charged to the sender, as in
// Link::shared_transfer: "size:constant:per byte" for each straight piece of Link::transfer.
std::string sender_costs(const Link& link) {
  std::string pieces;
  double from = 0;
  for (std::size_t index = 0; index <= link.bandwidths.size(); ++index) {
    const double to = index < link.bandwidths.size() ? link.bandwidths[index].bytes : 2 * from;
    const double slope = (link.transfer(to) - link.transfer(from)) / (to - from);
    if (index == 0 || from < link.eager_limit) {
      pieces += fmt::format("{}{:.0f}:{}:{}", index > 0 ? ";" : "", from,
                            link.overhead + link.transfer(from) - slope * from, slope - 1 / link.peak());
    }
    from = to;
  }
  return pieces;
}

// Flows share a node's link. A long message flows at the bandwidth for its size.
std::string bandwidth_factors(const Link& link) {
  constexpr double step = 1.25;
  const BandwidthPoint& last = link.bandwidths.back();
  std::string factors = fmt::format("0:{}", link.peak() / last.bandwidth);
  double size = std::max(std::floor(link.eager_limit), 2.0);
  for (bool more = true; more; size = std::ceil(step * size)) {
    more = size < std::min(last.bytes, largest_message);
    const double middle = size * std::sqrt(step);
    factors += fmt::format(";{:.0f}:{}", size - 1, middle / link.transfer(middle) / last.bandwidth);
  }
  return factors;
}

}  // namespace

Machine as_simulated(Machine machine) {
  machine.node.memory_bandwidth = 0;
  machine.node.loaded_speed = 1;
  machine.network.overhead = std::min({machine.network.overhead, machine.network.latency / 2});
  const double latency = std::max(machine.shared_memory.latency, 2 * machine.network.overhead);
  machine.shared_memory = machine.network;
  machine.shared_memory.latency = latency;
  return machine;
}

Simulator::Simulator(const Machine& machine, std::filesystem::path program)
    : machine_(as_simulated(machine)), program_(std::move(program)), smpimain_(find_smpimain()) {
  if (!std::filesystem::exists(program_)) {
    throw InputError({program_.string()},
                     "the simulated build is missing; start the study with ./bsfw, or build the target " +
                         program_.stem().string() + "_simulated");
  }
}

std::vector<std::string> Simulator::prepare(int ranks, const std::filesystem::path& folder) const {
  const int cores = machine_.node.cores;
  std::string hosts;
  for (int rank = 0; rank < ranks; ++rank) hosts += fmt::format("node{}\n", rank / cores);
  write_file(input(folder), hosts);
  write_file(folder / "platform.xml", platform(machine_, (ranks - 1) / cores + 1));

  const Link& link = machine_.network;
  const std::vector<std::string> settings{
      fmt::format("smpi/np:{}", ranks),
      "smpi/privatization:no",  // Ranks can share one image, as no global holds a rank's state.
      fmt::format("smpi/host-speed:{}f", host_flops),
      "surf/precision:1e-9",
      "network/model:SMPI",
      "network/crosstraffic:0",
      "network/TCP-gamma:0",
      "smpi/lat-factor:0:1",
      "smpi/bw-factor:" + bandwidth_factors(link),
      "smpi/os:" + sender_costs(link),
      "smpi/ois:" + sender_costs(link) + fmt::format(";{:.0f}:0:0", std::max(link.eager_limit - 1, 1.0)),
      fmt::format("smpi/or:0:{}:0", link.overhead),
      fmt::format("smpi/send-is-detached-thresh:{:.0f}", link.eager_limit),
      fmt::format("smpi/async-small-thresh:{:.0f}", link.eager_limit),
      "smpi/hostfile:/dev/stdin",  // SimGrid would split a path at its blanks.
  };
  std::vector<std::string> words{smpimain_, program_.string(), "--log=root.thres:warning"};
  for (const std::string& setting : settings) words.push_back("--cfg=" + setting);
  words.push_back((folder / "platform.xml").string());
  return words;
}

}  // namespace bsf::predict
