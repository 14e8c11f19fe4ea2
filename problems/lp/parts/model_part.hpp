// Some consecutive columns of a model, on the lane that has read them.
#pragma once

#include <memory>

#include "problems/lp/pieces/panel.hpp"

namespace bsf::lp {

class MpsPartReader;
class PartSurvey;

struct ModelPart {
  Index first = 0;  ///< The number of its first column in the model.
  /// The columns' costs, bounds, names and entries, in the file's order. Of the rows it has only `matrix.rows`.
  Model model;
  Panel::Units units;                     ///< Once they are found.
  std::shared_ptr<MpsPartReader> reader;  ///< While the file is read.
  std::shared_ptr<PartSurvey> survey;     ///< While the units are found.
};

}  // namespace bsf::lp
