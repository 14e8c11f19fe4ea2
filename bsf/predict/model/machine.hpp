// What the cost model knows of a cluster. All values are in seconds and bytes.
#pragma once

#include <string>
#include <vector>

namespace bsf::predict {

struct BandwidthPoint {
  double bytes;
  double bandwidth;
};

// One way between two ranks. A message of n bytes takes  latency + n/bandwidth(n).
struct Link {
  double latency = 0;
  double overhead = 0;         // The part of the latency for which each end is busy: the cost of one more message.
  double eager_limit = 65536;  // The sender of a message this long or longer waits until it has arrived.
  std::vector<BandwidthPoint> bandwidths;  // By rising size; at least one.

  // n/bandwidth(n): linear between the listed sizes, and at the nearest listed bandwidth outside them.
  [[nodiscard]] double transfer(double bytes) const;
  [[nodiscard]] double one_way(double bytes) const { return latency + transfer(bytes); }
  // How long the sender can do nothing else.
  [[nodiscard]] double sending(double bytes) const {
    return bytes < eager_limit ? overhead + transfer(bytes) : one_way(bytes);
  }
  // The highest of the bandwidths: what the link itself can carry.
  [[nodiscard]] double peak() const;
  // The transfer, when so many ranks of a node each send such a message at once. A short one takes the link for
  // n/peak only; the rest of its transfer is its sender's work, which the ranks do side by side.
  [[nodiscard]] double shared_transfer(double bytes, double senders) const {
    return transfer(bytes) + ((senders - 1) * (bytes < eager_limit ? bytes / peak() : transfer(bytes)));
  }
};

// One node of the cluster.
struct Computer {
  int cores = 1;
  double speed = 1;               // Of one core, as a multiple of a core of the computer that measures the plugin.
  double loaded_speed = 1;        // Of one core while all are busy, as a share of its speed alone.
  double thread_overhead = 2e-6;  // Waking a rank's threads for a step, and waiting for them.
  double memory_bandwidth = 0;    // Of all cores together; 0 leaves memory and cache out of the model.
  double core_bandwidth = 0;      // From memory to one core.
  double cache = 0;               // What each core has to itself.
  double shared_cache = 0;        // What all cores share.
  double cache_bandwidth = 0;     // From its own cache to one core.
};

struct Machine {
  std::string name;
  bool example = false;      // The figures are typical ones, and were not measured.
  bool has_network = true;   // If not, `network` is a copy of `shared_memory`.
  double uncertainty = 0.1;  // Of the links' times, relative.
  Computer node;
  Link network;        // Between nodes.
  Link shared_memory;  // Within a node.
};

}  // namespace bsf::predict
