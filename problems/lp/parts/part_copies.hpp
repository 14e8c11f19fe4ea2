// Copies of a part's columns, for the master or for a method's panels.
#pragma once

#include <cstdint>

#include "bsf/farm/access.hpp"
#include "problems/lp/parts/model_part.hpp"

namespace bsf::lp {

/// What is copied: the entries, costs, bounds and names, or else the units.
enum class Cargo : std::uint8_t { columns, units };

struct ColumnBatch {
  Cargo cargo = Cargo::columns;
  Index size = 0;
  Frame frame;
  SparseMatrix matrix;
  Panel::Units units;
};

/// Append the costs, bounds and names of more columns, or their entries.
void append_columns(Frame& frame, const Frame& more);
void append_columns(SparseMatrix& matrix, const SparseMatrix& more);

/// The first few of some columns of one part: about a megabyte.
struct CutBatch {
  static constexpr bool sets_up = true;
  struct Order {
    Cargo cargo = Cargo::columns;
    Range columns;
  };
  using Result = ColumnBatch;
  static void map(const Order& order, const ModelPart& part, Result& batch);
  static void reduce(Result& left, const Result& right);
};

struct TakeBatch {
  static constexpr bool sets_up = true;
  using Order = ColumnBatch;
  using Result = Nothing;
  static void map(const Order& batch, Panel& panel, Result& result);
};

/// A job maps one list, so a panel finds the part beside it through a vector of addresses, which never leave their
/// rank.
using PartAddress = std::uintptr_t;

struct TellAddress {
  static constexpr bool sets_up = true;
  using Order = Writes<PartAddress>;
  using Result = Nothing;
  static void map(const Order& addresses, ModelPart& part, Result& result, Index number);
};

/// The units are moved, since only one list of panels gets them from each survey.
struct CopyPart {
  static constexpr bool sets_up = true;
  struct Order {
    Reads<PartAddress> addresses;
    Cargo cargo = Cargo::columns;
  };
  using Result = Nothing;
  static void map(const Order& order, Panel& panel, Result& result, Index number);
};

}  // namespace bsf::lp
