// What an author may well write must work as meant, or be named in a message.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <Eigen/SparseCore>
#include <map>
#include <set>

#include "bsf/farm/farm.hpp"
#include "tests/support/support.hpp"

namespace bsf {
namespace mistakes {

using testing::ElementsAre;
using testing::EndsWith;

struct Greatest {
  using Order = Nothing;
  using Result = double;
  static void map(const Order& /*order*/, double element, double& most) { most = std::max(most, element); }
  static double reduce(const double& left, const double& right) { return std::max(left, right); }
};

struct Spell {
  using Order = Nothing;
  struct Result {
    std::string text;
    [[nodiscard]] Result merge(const Result& other) const { return {text + other.text}; }
  };
  static void map(const Order& /*order*/, double element, auto&& word) {
    word.text += static_cast<char>('`' + element);
  }
};

template <class Vector>
struct Stretch {
  using Order = Vector;
  using Result = std::vector<double>;
  static Result identity(const Order& x) { return Result(x.size()); }
  static void map(const Order& x, double element, std::span<double> sum) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += element * x[i];
  }
};

struct Terms {
  using Order = double;
  using Result = Concatenation<double>;
  static void map(const double& factor, double element, Result& all) {
    if (factor * element == -8) throw std::domain_error("no good");
    all.items.push_back(factor * element);
  }
};

struct Ragged {
  using Order = Nothing;
  using Result = std::vector<double>;
  static void map(const Order& /*order*/, double element, Result& all) {
    all.resize(static_cast<std::size_t>(element));
  }
};

struct Lookup {
  struct Order {
    Eigen::SparseMatrix<double> matrix;
    Eigen::SparseVector<double> vector;
    std::map<std::string, std::set<int>> groups;
  };
  using Result = std::map<std::string, double>;
  static void map(const Order& order, double /*element*/, Result& sums, Index index) {
    for (const auto& [name, members] : order.groups) {
      if (members.contains(static_cast<int>(index)))
        sums[name] += order.matrix.col(index).sum() + order.vector.coeff(index);
    }
  }
  static Result reduce(Result left, const Result& right) {
    for (const auto& [name, sum] : right) left[name] += sum;
    return left;
  }
};

struct MistakesOnRanks : testing::Test {
  template <class Action>
  std::string message_of(const Action& action) {
    try {
      try {
        action();
      } catch (const std::exception&) {
        farm.rethrow_with_place();
      }
    } catch (const std::exception& error) {
      return error.what();
    }
    return "nothing was thrown";
  }

  Farm farm{test::cluster(), {.threads = 2}};
  List<double> list = farm.build(10, [](Index index) { return static_cast<double>(index + 1); });
};

TEST_F(MistakesOnRanks, AReduceOrMergeMayReturnItsValue) {
  EXPECT_EQ(list.step<Greatest>(), 10);
  EXPECT_EQ(list.step<Spell>().text, "abcdefghij");
}

TEST_F(MistakesOnRanks, AResultMayBeTheNextOrder) {
  using ByValue = Stretch<std::vector<double>>;
  using BySpan = Stretch<std::span<const double>>;
  const std::vector<double> x = {1, 2};
  EXPECT_THAT(list.step<ByValue>(list.step<ByValue>(x)), ElementsAre(3025, 6050));
  EXPECT_THAT(list.step<BySpan>(list.step<BySpan>(x)), ElementsAre(3025, 6050));
  EXPECT_THAT(list.visit<BySpan>(1, list.step<BySpan>(x)), ElementsAre(110, 220));
  EXPECT_EQ(list.step<Terms>(list.step<Terms>(2).items[1]).items.back(), 40);
}

TEST_F(MistakesOnRanks, ATeamRefusesAResultAsTheNextOrder) {
  using Job = Stretch<std::vector<double>>;
  const ListRef<double> name = list;
  EXPECT_THAT(message_of([&] { farm.team().step<Job>(name, farm.team().step<Job>(name, {1, 2})); }),
              EndsWith("copy it first"));
}

TEST_F(MistakesOnRanks, AnExceptionNamesJobAndElement) {
  EXPECT_THAT(message_of([&] { list.step<Terms>(-1); }), EndsWith("no good (job Terms, element 7)"));
  EXPECT_THAT(message_of([&] { list.visit<Terms>(0, -8); }), EndsWith("no good (job Terms, element 0)"));
  EXPECT_THAT(message_of([&] { list.step<Ragged>(); }), EndsWith("use bsf::Concatenation (job Ragged, reduce)"));
  EXPECT_THROW(list.visit<Terms>(0, -8), std::domain_error);
}

TEST_F(MistakesOnRanks, AClosedListTellsOfANanInALastResult) {
  list.step<Terms>(std::numeric_limits<double>::quiet_NaN());
  list = {};
  EXPECT_EQ(farm.take_job_with_nan(), (detail::job_code<Terms, double>));
  EXPECT_EQ(farm.take_job_with_nan(), std::nullopt);
}

TEST_F(MistakesOnRanks, ABadVisitIsExplained) {
  EXPECT_EQ(message_of([&] { list.visit<Greatest>(10); }),
            "job Greatest cannot visit element 10: the list has 10 elements");
  EXPECT_THAT(message_of([&] { list.visit<Greatest>(-1); }), EndsWith("the list has 10 elements"));
  EXPECT_THAT(message_of([&] { list.visit<Greatest>(Range{3, 3}); }), EndsWith("[3, 3): it is empty"));
  if (farm.workers() > 1) {
    EXPECT_THAT(message_of([&] { list.visit<Greatest>(Range{0, 10}); }),
                testing::HasSubstr("a visit goes to one rank"));
  }
}

TEST_F(MistakesOnRanks, BadWeightsAreExplained) {
  const auto refusal = [&](Index count, const std::vector<double>& weights) {
    return message_of([&] { farm.deal(count, [](Index /*index*/) { return 0.0; }, weights); });
  };
  EXPECT_EQ(refusal(3, {1, 1}), "a list of 3 elements was given 2 weights; it needs one for each, or none");
  EXPECT_EQ(refusal(-1, {}), "a list cannot have -1 elements");
}

TEST_F(MistakesOnRanks, SparseMatricesAndMapsTravel) {
  Lookup::Order order{{3000, 10}, Eigen::SparseVector<double>(10), {{"ends", {0, 9}}, {"middle", {4, 5}}}};
  order.matrix.reserve(Eigen::VectorXi::Constant(10, 3001));
  for (int row = 0; row < 3000; ++row) order.matrix.insert(row, 9) = 1;
  order.matrix.insert(7, 0) = 0.5;
  order.matrix.insert(2, 5) = 3;
  order.vector.insert(5) = 4;
  const Lookup::Result expected = {{"ends", 3000.5}, {"middle", 7}};
  const std::vector<double> numbers = numbers_of(order);
  EXPECT_EQ(list.step<Lookup>(order), expected);
  EXPECT_FALSE(order.matrix.isCompressed());
  order.matrix.makeCompressed();
  EXPECT_EQ(list.step<Lookup>(order), expected);
  EXPECT_EQ(numbers_of(order), numbers);
  EXPECT_EQ(list.step<Lookup>({}), Lookup::Result{});
}

}  // namespace mistakes
}  // namespace bsf
