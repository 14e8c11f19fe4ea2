// The jobs of a Newton step. A direction d is scaled so that the step of length t adds t·d/β to u, and t·w·aᵀd to z.
#pragma once

#include <span>
#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/farm/reductions.hpp"
#include "problems/newton/cells/cell.hpp"

namespace bsf::newton {

/// Moves the variables, finds x and the active set, and adds A x and the diagonal of H to the rows' sums.
struct Gradient {
  struct Order {
    Move move;
    bool with_diagonal = false;
    Adds<RowSums> sums;
  };
  struct Result {
    Census census;
    Measures measures;
    void merge(const Result& other);
  };
  static void map(const Order& order, Cell& cell, Result& result);
};

/// Brings H up to date with the active set, by the columns that entered or left, or from nothing.
struct FormHessian {
  struct Order {
    bool rebuilds = true;
    bool for_master = false;  ///< The change goes to the master as a sparse matrix; else it stays in the cell.
    int longest = 0;          ///< Longer columns are left out.
  };
  using Result = linalg::SparseMatrix;
  static void map(const Order& order, Cell& cell, Result& result);
  static void reduce(Result& left, const Result& right);
};

/// Packs the active columns for the products that follow, until the next Gradient.
struct Pack {
  using Order = Nothing;
  using Result = Nothing;
  static void map(const Order& order, Cell& cell, Result& result);
};

/// product += H·vector: by the cell's part of H if it stores one, else as Σ w a (aᵀv) over the active columns.
struct HessianProduct {
  struct Order {
    Reads<double> vector;
    Adds<double> product;
  };
  using Result = Nothing;
  static void map(const Order& order, const Cell& cell, Result& result);
};

/// The same by the packed columns.
struct PackedProduct {
  struct Order {
    Reads<float> vector;
    Adds<float> product;
  };
  using Result = Nothing;
  static void map(const Order& order, const Cell& cell, Result& result);
};

/// The same from and to the master, where a factor preconditions.
struct HessianProductForMaster {
  using Order = std::span<const double>;
  using Result = std::vector<double>;
  static void map(const Order& order, const Cell& cell, Result& result);
};

/// Finds aᵀd for every column that a step within the bins could make active, and the breakpoints of that step.
struct Aim {
  struct Order {
    Bins bins;
    double beta = 1;
    double path_length = 0;  ///< The length of u's path so far, in the norm ‖R⁻¹·‖∞.
    double path_limit = 0;   ///< The most that it can be after this step.
    Reads<double> direction;
    Reads<double> dual;
  };
  using Result = Histogram;
  static void map(const Order& order, Cell& cell, Result& result);
};

/// The breakpoints in a narrower bracket. It forgets the others.
struct Probe {
  using Order = Bins;
  using Result = Histogram;
  static void map(const Order& bins, Cell& cell, Result& result);
};

}  // namespace bsf::newton
