#include "bsf/linalg/ldl/subtrees.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

namespace bsf::linalg {
namespace {

/// Less work than this is not worth a second lane.
constexpr double least_shared_cost = 3e6;
/// The threads share a front from about this cost on.
constexpr double least_threaded_cost = 2e7;
constexpr double groups_per_lane = 4;

/// Gives each item, the costliest first, to the bin that has least so far.
std::vector<std::vector<int>> pack_bins(std::vector<int> items, const std::vector<double>& cost,
                                        std::vector<double>& loads) {
  std::ranges::stable_sort(items, std::greater(), [&](int item) { return cost[item]; });
  std::vector<std::vector<int>> bins(loads.size());
  for (const int item : items) {
    const auto least = std::ranges::min_element(loads);
    *least += cost[item];
    bins[least - loads.begin()].push_back(item);
  }
  return bins;
}

class Cutter {
 public:
  Cutter(const SparseMatrix& matrix, AssemblyTree& tree, const Layout& layout)
      : matrix_(matrix), tree_(tree), layout_(layout), is_top_(tree.nodes.size()) {
    for (const AssemblyTree::Node& node : tree.nodes) {
      double sum = own_cost(node);
      for (const int element : node.elements) sum += cost_of(element, node);
      for (const int child : node.children) sum += below_[child];
      below_.push_back(sum);
    }
  }

  TreeCut cut() && {
    choose_top();
    for (int number = 0; number < std::ssize(is_top_); ++number) {
      if (is_top_[number]) group_under(number);
    }
    std::vector<int> others;
    for (const int root : tree_.roots) (is_top_[root] ? cut_.top_roots : others).push_back(root);
    std::vector<double> loads(group_count(others, 0));
    for (std::vector<int>& bin : pack_bins(others, below_, loads)) {
      if (!bin.empty()) cut_.groups.push_back({.roots = bin, .cost = cost_of(bin)});
    }
    arrange_for_lanes();
    return std::move(cut_);
  }

 private:
  static double own_cost(const AssemblyTree::Node& node) {
    return front_cost(static_cast<double>(node.pivots.size()), static_cast<double>(node.boundary.size()));
  }
  [[nodiscard]] double cost_of(int element, const AssemblyTree::Node& node) const {
    const auto length = static_cast<double>(matrix_.indices(element).size());
    return element_cost(length, node.size()) + (cost_of_factor_entry * length);
  }
  [[nodiscard]] double cost_of(const std::vector<int>& subtrees) const {
    return std::transform_reduce(subtrees.begin(), subtrees.end(), 0.0, std::plus(), [&](int k) { return below_[k]; });
  }

  /// Geist and Ng's rule: the root of the costliest subtree moves to the top, for as long as that may shorten the time.
  void choose_top() {
    double shared = shared_cost_ = cost_of(tree_.roots);
    if (layout_.lanes() == 1 || shared < least_shared_cost) return;
    std::priority_queue<std::pair<double, int>> subtrees;
    for (const int root : tree_.roots) subtrees.emplace(below_[root], root);
    std::vector<int> moved;
    std::size_t best_count = 0;
    double best_time = std::numeric_limits<double>::infinity();
    for (double top_time = 0; top_time + (shared / layout_.lanes()) < best_time;) {
      const double largest = subtrees.empty() ? 0 : subtrees.top().first;
      const double time = top_time + std::max(largest, (shared / layout_.lanes()) + (largest / groups_per_lane));
      if (time < best_time) std::tie(best_time, best_count, shared_cost_) = std::tuple(time, moved.size(), shared);
      if (subtrees.empty()) break;
      const AssemblyTree::Node& node = tree_.nodes[moved.emplace_back(subtrees.top().second)];
      subtrees.pop();
      for (const int child : node.children) subtrees.emplace(below_[child], child);
      const double cost = own_cost(node);
      shared -= cost;
      top_time += cost < least_threaded_cost ? cost : cost / (0.2 + (0.8 * layout_.threads));
    }
    for (std::size_t k = 0; k < best_count; ++k) is_top_[moved[k]] = true;
  }

  [[nodiscard]] std::size_t group_count(const std::vector<int>& subtrees, double more) const {
    const double size = std::max(shared_cost_ / layout_.lanes() / groups_per_lane, least_shared_cost);
    return static_cast<std::size_t>(
        std::clamp<double>(std::ceil((cost_of(subtrees) + more) / size), 1, layout_.lanes()));
  }

  void group_under(int parent) {
    std::vector<int> subtrees = std::exchange(tree_.nodes[parent].children, {});
    const std::vector<int> elements = std::exchange(tree_.nodes[parent].elements, {});
    std::erase_if(subtrees, [&](int child) {
      if (is_top_[child]) tree_.nodes[parent].children.push_back(child);
      return is_top_[child];
    });
    cut_.top_cost += own_cost(tree_.nodes[parent]);
    double left = 0;
    for (const int element : elements) left += cost_of(element, tree_.nodes[parent]);
    std::vector<double> loads(group_count(subtrees, left));
    const double level = (cost_of(subtrees) + left) / static_cast<double>(loads.size());
    std::vector<std::vector<int>> bins = pack_bins(subtrees, below_, loads);
    auto next = elements.begin();
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
      AssemblyTree::Node root{.children = std::move(bins[bin])};
      for (; next != elements.end() && (loads[bin] < level || bin + 1 == bins.size()); ++next)
        loads[bin] += cost_of(root.elements.emplace_back(*next), tree_.nodes[parent]);
      if (!root.children.empty() || !root.elements.empty()) add_group(parent, std::move(root), loads[bin]);
    }
  }

  void add_group(int parent, AssemblyTree::Node root, double cost) {
    std::vector<int>& boundary = root.boundary;
    marks_.resize(tree_.unknown.size());
    const auto add = [&](int position) {
      if (std::exchange(marks_[position], 1) == 0) boundary.push_back(position);
    };
    for (const int child : root.children) std::ranges::for_each(tree_.nodes[child].boundary, add);
    for (const int element : root.elements) {
      for (const int unknown : matrix_.indices(element)) add(tree_.position[unknown]);
    }
    for (const int position : boundary) marks_[position] = 0;
    std::ranges::sort(boundary);

    // Groups with the same boundary, such as the scenarios of one first stage, are summed on the way to the master.
    const auto is_alike = [&](int child) {
      return tree_.nodes[child].contribution >= 0 && tree_.nodes[child].boundary == boundary;
    };
    if (std::ranges::none_of(tree_.nodes[parent].children, is_alike)) {
      const int leaf = add_node({.boundary = boundary, .contribution = cut_.contributions++});
      tree_.nodes[parent].children.push_back(leaf);
    }
    const int contribution = tree_.nodes[*std::ranges::find_if(tree_.nodes[parent].children, is_alike)].contribution;
    const bool is_one_subtree = root.children.size() == 1 && root.elements.empty();
    cut_.groups.push_back({{is_one_subtree ? root.children.front() : add_node(std::move(root))}, contribution, cost});
  }

  int add_node(AssemblyTree::Node node) {
    tree_.nodes.push_back(std::move(node));
    return static_cast<int>(tree_.nodes.size()) - 1;
  }

  void arrange_for_lanes() {
    std::vector<double> costs;
    for (const TreeCut::Group& group : cut_.groups) costs.push_back(group.cost);
    std::vector<int> all(costs.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<double> loads(layout_.lanes());
    std::vector<TreeCut::Group> arranged;
    for (const std::vector<int>& lane : pack_bins(all, costs, loads)) {
      for (const int group : lane) arranged.push_back(std::move(cut_.groups[group]));
    }
    cut_.groups = std::move(arranged);
  }

  const SparseMatrix& matrix_;
  AssemblyTree& tree_;
  Layout layout_;
  std::vector<double> below_;  ///< The cost of each node's subtree.
  std::vector<bool> is_top_;
  std::vector<char> marks_;
  double shared_cost_ = 0;  ///< Of all that is not in the top.
  TreeCut cut_;
};

}  // namespace

TreeCut cut_tree(const SparseMatrix& matrix, AssemblyTree& tree, const Layout& layout) {
  return Cutter(matrix, tree, layout).cut();
}

}  // namespace bsf::linalg
