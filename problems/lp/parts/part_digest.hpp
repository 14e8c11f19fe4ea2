// The digest that ties a checkpoint to a model. It is one chain over all of the model's numbers, and so the same at any
// rank count. For a model in parts the chain's state goes from part to part.
#pragma once

#include <cstdint>

#include "bsf/farm/farm.hpp"
#include "problems/lp/parts/model_part.hpp"

namespace bsf::lp {

std::uint64_t model_digest(const Model& model);
std::uint64_t model_digest(List<ModelPart>& parts, const Frame& row_frame);

}  // namespace bsf::lp
