#include "bsf/farm/pieces.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace bsf::detail {
namespace {

/// What a link carries in the time of its latency.
constexpr double bytes_per_latency = 16384;
constexpr double least_piece_bytes = 4096;

int power_within(int count) { return static_cast<int>(std::bit_floor(static_cast<unsigned>(count))); }

int most_pieces(double bytes, int ranks) {
  return power_within(static_cast<int>(std::clamp<double>(bytes / least_piece_bytes, 1, ranks)));
}

/// What the rank at `offset` holds in a block whose first `holders` ranks hold the array.
Range piece_of(Index entries, int offset, int holders) {
  Range piece{0, entries};
  for (int bit = 1; bit < holders; bit *= 2) {
    const Index middle = piece.begin + (piece.size() / 2);
    piece = (offset & bit) != 0 ? Range{middle, piece.end} : Range{piece.begin, middle};
  }
  return piece;
}

}  // namespace

bool is_worth_pieces(double bytes, int ranks) {
  if (bytes < 2 * bytes_per_latency || ranks < 4) return false;
  const double levels = TreeNode{0, ranks}.children();
  const double pieces = most_pieces(bytes, ranks);
  const double sizes_sent = 2 + ((levels - std::log2(pieces) - 2) / pieces);
  return (levels - sizes_sent) * bytes >= 2 * levels * bytes_per_latency;
}

int piece_count(double bytes, int ranks) { return is_worth_pieces(bytes, ranks) ? most_pieces(bytes, ranks) : 1; }

std::vector<Hop> hops_up(TreeNode node, Index entries, int pieces) {
  const auto [rank, ranks] = node;
  std::vector<Hop> hops;
  for (int width = 1; width < ranks; width *= 2) {
    const int left = rank & -(2 * width);
    const int on_right = std::min(ranks - left - width, width);
    if (on_right <= 0) continue;
    Hop& hop = hops.emplace_back();
    if (on_right == width && 2 * width <= pieces) {
      const int peer = rank ^ width;
      hop.sent = {{peer, piece_of(entries, peer - left, 2 * width)}};
      hop.received = {{peer, piece_of(entries, rank - left, 2 * width)}};
      continue;
    }
    const int left_holders = std::min(width, pieces);
    const int right_holders = std::min(power_within(on_right), pieces);
    const int offset = (rank - left) % width;
    if (rank - left < left_holders) {
      hop.received = {{left + width + (offset % right_holders), piece_of(entries, offset, left_holders)}};
    } else if (rank - left >= width && offset < right_holders) {
      for (int to = offset; to < left_holders; to += right_holders)
        hop.sent.push_back({left + to, piece_of(entries, to, left_holders)});
    }
  }
  for (int distance = std::min(power_within(ranks), pieces) / 2; distance > 0 && rank < 2 * distance; distance /= 2) {
    Hop& hop = hops.emplace_back(Hop{.adds = false});
    std::vector<Hop::Piece>& way = rank < distance ? hop.received : hop.sent;
    way.push_back({rank ^ distance, piece_of(entries, rank | distance, 2 * distance)});
  }
  return hops;
}

}  // namespace bsf::detail
