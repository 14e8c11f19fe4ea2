#include "bsf/predict/model/machine.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::predict {

double Link::transfer(double bytes) const {
  const auto above = std::ranges::lower_bound(bandwidths, bytes, {}, &BandwidthPoint::bytes);
  if (above == bandwidths.begin()) return bytes / above->bandwidth;
  const BandwidthPoint& below = *(above - 1);
  if (above == bandwidths.end()) return bytes / below.bandwidth;
  return std::lerp(below.bytes / below.bandwidth, above->bytes / above->bandwidth,
                   (bytes - below.bytes) / (above->bytes - below.bytes));
}

double Link::peak() const { return std::ranges::max(bandwidths, {}, &BandwidthPoint::bandwidth).bandwidth; }

}  // namespace bsf::predict
