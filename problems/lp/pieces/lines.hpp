// The storage and the kernels of bsf/linalg for rows and columns, under the names that the LP methods use.
#pragma once

#include "bsf/linalg/large_pages.hpp"
#include "bsf/linalg/lines.hpp"
#include "problems/lp/model.hpp"

namespace bsf::lp {

using linalg::AnyLine;
using linalg::DenseLine;
using linalg::Lines;
using linalg::LinesView;
using linalg::SparseLine;
using linalg::Storage;
using linalg::add_scaled;
using linalg::bytes_per_nonzero;
using linalg::dot;
using linalg::for_each_entry;
using linalg::largest;
using linalg::norm;
using linalg::prefetch_pair;
using linalg::read_ahead;
using linalg::reserve_large;
using linalg::scaled_norm;
using linalg::scaled_square;
using linalg::sum;
using linalg::sum_over;
using linalg::times;
using linalg::uniform_storage;

}  // namespace bsf::lp
