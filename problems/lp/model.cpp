#include "problems/lp/model.hpp"

namespace bsf::lp {

std::string default_column_name(std::int64_t column) { return 'x' + std::to_string(column + 1); }

std::string Frame::column_name(int column) const {
  return column < column_names.size() ? std::string(column_names[column]) : default_column_name(column);
}

std::string Frame::row_name(int row) const {
  return row < row_names.size() ? std::string(row_names[row]) : 'r' + std::to_string(row + 1);
}

}  // namespace bsf::lp
