// The certificate's units for a model in parts: to the bit those that Units finds in one process.
#pragma once

#include "bsf/farm/farm.hpp"
#include "problems/lp/certificate/units.hpp"
#include "problems/lp/parts/model_part.hpp"

namespace bsf::lp {

/// Leaves those of the columns in the parts. `frame` need have the rows only.
RowUnits find_units(List<ModelPart>& parts, const Frame& frame);

}  // namespace bsf::lp
