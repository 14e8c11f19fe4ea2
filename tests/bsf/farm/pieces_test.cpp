#include "bsf/farm/pieces.hpp"

#include <gmock/gmock.h>

#include <deque>
#include <map>

#include "bsf/farm/farm.hpp"
#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "bsf/random.hpp"
#include "tests/support/support.hpp"

namespace bsf {
namespace {

std::string bracket_tree(int rank, int ranks) {
  std::string sum = std::to_string(rank);
  const TreeNode node{rank, ranks};
  for (int number = 0; number < node.children(); ++number)
    sum = "(" + sum + " " + bracket_tree(node.child(number), ranks) + ")";
  return sum;
}

/// Plays the hops of all ranks on entries that spell out their sums, and returns those of rank 0.
std::vector<std::string> bracket_pieces(int ranks, Index entries, int pieces) {
  struct Player {
    std::vector<detail::Hop> hops;
    std::vector<std::string> sums;
    std::size_t done = 0;
  };
  std::vector<Player> players;
  for (int rank = 0; rank < ranks; ++rank)
    players.push_back(
        {detail::hops_up({rank, ranks}, entries, pieces), {static_cast<std::size_t>(entries), std::to_string(rank)}});
  std::map<std::pair<int, int>, std::deque<std::string>> mail;
  for (int turn = 0; turn < 40; ++turn) {
    for (int rank = 0; rank < ranks; ++rank) {
      auto& [hops, sums, done] = players[rank];
      if (done == hops.size()) continue;
      for (const auto& [peer, piece] : std::exchange(hops[done].sent, {})) {
        for (Index k = piece.begin; k < piece.end; ++k) mail[{rank, peer}].push_back(sums[k]);
      }
      if (!hops[done].received.empty()) {
        const auto [peer, piece] = hops[done].received.front();
        std::deque<std::string>& box = mail[{peer, rank}];
        if (box.empty()) continue;
        for (Index k = piece.begin; k < piece.end; ++k, box.pop_front()) {
          const std::string both = peer > rank ? sums[k] + " " + box.front() : box.front() + " " + sums[k];
          sums[k] = hops[done].adds ? "(" + both + ")" : box.front();
        }
      }
      ++done;
    }
  }
  for (const auto& [way, box] : mail) EXPECT_TRUE(box.empty());
  return players.front().sums;
}

TEST(Pieces, EveryEntryHasTheAssociationOfTheTree) {
  for (const int ranks : {1, 2, 3, 4, 5, 6, 7, 8, 11, 16, 17, 23, 36}) {
    for (const int pieces : {1, 2, 8, 32}) {
      EXPECT_THAT(bracket_pieces(ranks, 37, pieces), testing::Each(bracket_tree(0, ranks))) << ranks << " " << pieces;
    }
  }
}

struct Stretch {
  struct Order {
    std::span<const double> values;
    std::vector<double> more;  ///< A second array, too small for pieces.
    Index failing = -1;
    Index shorter = -1;
  };
  using Result = std::vector<double>;
  static void map(const Order& order, double factor, Result& sum, Index index) {
    if (index == order.failing) throw std::runtime_error("broken element");
    sum.resize(order.values.size() - (index == order.shorter ? 1 : 0));
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * order.values[k] * order.more.back();
  }
};

struct RandomFactor {
  double operator()(Index index) const { return uniform(7, index) - 0.5; }
};

TEST(PiecesOnRanks, LargeOrdersAndResultsKeepTheirBitsAsTheirSizesChange) {
  std::vector<double> values(50'001);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = uniform(8, k);
  ASSERT_TRUE(detail::is_worth_pieces(8 * 40'000, 5));
  for (const FarmSettings settings : {FarmSettings{1, false}, {1, true}}) {
    Rehearsal rehearsal(test::cluster().ranks());
    Farm plain(rehearsal, settings);
    Farm farm(test::cluster(), settings);
    List<double> wanted = plain.build(11, RandomFactor{});
    List<double> list = farm.build(11, RandomFactor{});
    for (const std::size_t size : {50'001, 50'001, 50'001, 40'000, 40'000, 40'000, 3, 50'001}) {
      const Stretch::Order order{std::span(values).first(size), std::vector(2500, 1.5)};
      ASSERT_TRUE(list.step<Stretch>(order) == wanted.step<Stretch>(order)) << size;
    }
  }
}

TEST(PiecesOnRanks, AFailureOrAResultOfAnotherSizeEndsTheStep) {
  Farm farm(test::cluster(), {.threads = 1});
  List<double> list = farm.vector(farm.workers(), 1.0);
  const std::vector<double> ones(50'000, 1.0);
  const auto steps_well = [&] {
    return list.step<Stretch>({ones, {1.0}}) == std::vector<double>(ones.size(), farm.workers());
  };
  EXPECT_TRUE(steps_well() && steps_well());
  for (const Index failing : {Index{0}, list.size() - 1}) {
    EXPECT_THAT([&] { list.step<Stretch>({ones, {1.0}, failing}); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("broken element")));
  }
  if (farm.workers() > 1) {
    EXPECT_ANY_THROW(list.step<Stretch>({ones, {1.0}, -1, 1}));
  }
  EXPECT_TRUE(steps_well());
}

}  // namespace
}  // namespace bsf
