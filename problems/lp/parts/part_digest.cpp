#include "problems/lp/parts/part_digest.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

#include "bsf/hash.hpp"

namespace bsf::lp {
namespace {

/// Hash::add() for an array that comes in pieces.
struct HashChain {
  std::uint64_t state = 0;
  std::uint64_t word = 0;  ///< Begun, if `bytes` is not a multiple of 8.
  std::uint64_t bytes = 0;
  bool is_set = false;  ///< As a job's result.

  void add_word(std::uint64_t next) { state = std::bit_cast<Hash>(state).add_word(next).value(); }

  template <class Item>
  void add(std::span<const Item> items, Item offset = 0) {
    static_assert(sizeof word % sizeof(Item) == 0);
    for (const Item item : items) {
      const Item shifted = offset == 0 ? item : item + offset;  // Adding zero would turn -0 into 0.
      std::memcpy(reinterpret_cast<char*>(&word) + (bytes % sizeof word), &shifted, sizeof(Item));
      bytes += sizeof(Item);
      if (bytes % sizeof word == 0) add_word(std::exchange(word, 0));
    }
  }

  void end_array() {
    if (bytes % sizeof word != 0) add_word(std::exchange(word, 0));
    add_word(std::exchange(bytes, 0));
  }
};

struct HashPart {
  static constexpr bool sets_up = true;
  enum class Array : std::uint8_t { cost, lower, upper, start, index, value };
  struct Order {
    Array array = Array::cost;
    HashChain chain;
    std::int64_t nonzeros_before = 0;
  };
  struct Result {
    HashChain chain;
    std::int64_t nonzeros = 0;
  };
  static void map(const Order& order, const ModelPart& part, Result& result) {
    const Model& model = part.model;
    result = {order.chain, model.matrix.nonzeros()};
    HashChain& chain = result.chain;
    chain.is_set = true;
    if (order.array == Array::cost) chain.add<double>(model.cost);
    if (order.array == Array::lower) chain.add<double>(model.column_lower);
    if (order.array == Array::upper) chain.add<double>(model.column_upper);
    if (order.array == Array::start) chain.add(std::span(model.matrix.start).subspan(1), order.nonzeros_before);
    if (order.array == Array::index) chain.add<int>(model.matrix.index);
    if (order.array == Array::value) chain.add<double>(model.matrix.value);
  }
  static void reduce(Result& left, const Result& right) {
    if (right.chain.is_set) left = right;
  }
};

}  // namespace

std::uint64_t model_digest(const Model& model) {
  Hash hash;
  hash.add_number(model.sign()).add_number(model.constant).add(model.cost);
  hash.add(model.column_lower).add(model.column_upper).add(model.row_lower).add(model.row_upper);
  return hash.add(model.matrix.start).add(model.matrix.index).add(model.matrix.value).value();
}

std::uint64_t model_digest(List<ModelPart>& parts, const Frame& row_frame) {
  using enum HashPart::Array;
  HashChain chain{Hash().add_number(row_frame.sign()).add_number(row_frame.constant).value()};
  const auto add_parts = [&](HashPart::Array array) {
    std::int64_t nonzeros = 0;
    for (Index part = 0; part < parts.size(); ++part) {
      const HashPart::Result& result = parts.visit<HashPart>(part, {array, chain, nonzeros});
      chain = result.chain;
      nonzeros += result.nonzeros;
    }
    chain.end_array();
  };
  for (const auto array : {cost, lower, upper}) add_parts(array);
  chain.state = std::bit_cast<Hash>(chain.state).add(row_frame.row_lower).add(row_frame.row_upper).value();
  chain.add<std::int64_t>(SparseMatrix().start);
  for (const auto array : {start, index, value}) add_parts(array);
  return chain.state;
}

}  // namespace bsf::lp
