#include "problems/newton/advance.hpp"

#include "problems/newton/cells/step_jobs.hpp"
#include "problems/newton/line_search.hpp"

namespace bsf::newton {

bool Advance::operator()(Team team) {
  move.beta = penalties.beta;
  // t = argmax S(u + t d/β) over 0 ≤ t ≤ longest
  if (longest > 0) move.length = search_line(team, grid, penalties, longest, path_length);
  // x = clip(z + t · rate)
  Move of_columns = move;
  of_columns.recentres = move.recentres && !is_anchored;
  auto [census, measures] = team.step<Gradient>(grid.cells, {of_columns, with_diagonal, {grid.sums, grid.pattern}});
  if (is_anchored) measures = {.objective = measures.move_square / (2 * penalties.beta)};
  // u ← u + t d/β,  g = s − A x − δ R⁻²(u − û)
  sums =
      team.step<RowGradient>(grid.rows, {move, penalties.delta, recentres_dual, grid.direction, grid.dual, grid.sums});
  sums.merge({census, measures});
  return true;
}

}  // namespace bsf::newton
