// Seeded MPS files in the many ways that programs write them.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

namespace bsf::lp {

class MpsText {
 public:
  /// A file that is good, with --relax, and has nothing so unusual that it is left to the master.
  explicit MpsText(unsigned seed) : random_(seed), layout_(below(4)), naming_(below(3)) {
    if (one_in(5)) lines.emplace_back(pick({"*SENSE:Maximize", "*<meta creator='lp_solve v5.5'>"}));
    lines.emplace_back("NAME          drawn");
    if (one_in(3)) lines.emplace_back("OBJSENSE MAX");
    write_rows();
    write_columns();
    write_sides("RHS", 2);
    const bool ranges_come_last = one_in(4);
    if (!ranges_come_last) write_sides("RANGES", 6);
    if (!one_in(5)) write_bounds();
    if (ranges_come_last) write_sides("RANGES", 6);
    lines.emplace_back("ENDATA");
    if (one_in(6)) lines.insert(lines.end(), 30, " UP BND x1 3");
  }

  /// Drops, repeats, moves or spoils a line.
  void damage() {
    const auto line = [&] { return lines.begin() + below(static_cast<int>(lines.size())); };
    const int kind = below(6);
    const auto at = line();
    if (kind == 0) {
      lines.erase(at);
    } else if (kind == 1) {
      lines.insert(line(), std::string(*at));
    } else if (kind == 2) {
      std::iter_swap(at, line());
    } else if (kind == 3) {
      at->insert(below(static_cast<int>(at->size()) + 1), pick({" ", "$", " $ ", "\t", "1", "\xE9", "    "}));
    } else if (kind == 4) {
      at->erase(below(static_cast<int>(at->size()) + 1), 1 + below(12));
    } else {
      lines.insert(at,
                   pick({"ROWS", "COLUMNS", "RHS", "BOUNDS", "ENDATA", "OBJNAME cost", "QUADOBJ", " $x r1 2", " FR x3",
                         " UP x2 4", " MI 7 8", " x1 r0 1 $x", " M 'MARKER' 'INTORG'", " UP OTHER x5 1"}));
    }
  }

  std::string text() {
    const char* ending = pick({"\n", "\n", "\r\n", "\r"});
    std::string text;
    for (const std::string& line : lines) text += line + ending;
    return text;
  }

  std::vector<std::string> lines;

 private:
  enum Layout { free, fixed, continued, fixed_then_free };

  int below(int count) { return static_cast<int>(random_() % count); }
  bool one_in(int count) { return below(count) == 0; }
  const char* pick(std::initializer_list<const char*> words) {
    return words.begin()[below(static_cast<int>(words.size()))];
  }

  /// Mostly of one size, and now and then huge, tiny or zero.
  std::string number() {
    if (one_in(25)) return "0";
    return fmt::format("{}{}.{}e{}", one_in(3) ? "-" : "", 1 + below(9), below(10), one_in(6) ? below(15) - 7 : 0);
  }

  [[nodiscard]] std::string column(int j) const {
    if (naming_ == 0) return std::to_string(j + 100);
    return fmt::format("{}{}", naming_ == 1 && layout_ == continued ? "x " : "x", j);
  }

  void write(std::string_view code, std::string_view name, std::string_view entry, std::string_view value) {
    if (one_in(40)) lines.emplace_back(pick({"* a comment", ""}));
    if (layout_ == fixed_then_free && one_in(80)) layout_ = free;
    lines.push_back(layout_ == free ? fmt::format(" {} {} {} {}", code, name, entry, value)
                                    : fmt::format(" {:2} {:8}  {:8}  {}", code, name, entry, value));
  }

  void write_rows() {
    lines.emplace_back("ROWS");
    write("N", "cost", "", "");
    if (one_in(4)) write("N", "other", "", "");
    for (int i = 0; i < rows_; ++i) write(pick({"E", "L", "G"}), fmt::format("r{}", i), "", "");
  }

  void write_columns() {
    lines.emplace_back("COLUMNS");
    const bool has_markers = one_in(3);
    const bool is_band = one_in(3);
    const int sparseness = is_band ? 1 : 1 + below(rows_);
    const int costs = pick_share();
    bool is_integer = false;
    for (int j = 0; j < columns_; ++j) {
      if (has_markers && one_in(15)) {
        is_integer = !is_integer;
        lines.push_back(fmt::format("    M         'MARKER'                 '{}'", is_integer ? "INTORG" : "INTEND"));
      }
      write("", column(j), "cost", one_in(costs) ? number() : "0");
      const int first = below(rows_);
      for (int k = 0; k < (is_band ? std::min(rows_, 2) : rows_); ++k) {
        const int i = ((is_band ? j * rows_ / columns_ : first) + k) % rows_;
        if (one_in(sparseness)) write("", layout_ == continued ? "" : column(j), fmt::format("r{}", i), number());
      }
    }
  }

  /// One in so many gets a number: all, some, or hardly any.
  int pick_share() { return std::vector{1, 3, 30}[below(3)]; }

  void write_sides(const char* section, int rarest) {
    lines.emplace_back(section);
    const int share = rarest > 2 ? rarest : pick_share();
    if (one_in(3)) write("", "SET", "cost", number());
    for (int i = 0; i < rows_; ++i) {
      if (one_in(share)) write("", "SET", fmt::format("r{}", i), number());
    }
  }

  void write_bounds() {
    lines.emplace_back("BOUNDS");
    const char* set = pick({"BND", "BND", ""});
    std::vector<int> order(columns_);
    for (int j = 0; j < columns_; ++j) order[j] = j;
    for (int j = one_in(4) ? columns_ : 0; j > 1; --j) std::swap(order[j - 1], order[below(j)]);
    // Some programs write the bounds type by type.
    for (const auto& codes : {std::vector{"UP", "UP", "FX", "BV"}, std::vector{"LO", "MI", "FR"}}) {
      const int share = pick_share();
      for (const int j : order) {
        const std::string_view code = codes[below(static_cast<int>(codes.size()))];
        if (one_in(share)) write(code, set, column(j), code == "BV" || code == "MI" || code == "FR" ? "" : number());
      }
    }
    if (one_in(5)) write("UP", "SECOND", column(0), "1");
  }

  std::mt19937 random_;
  int layout_;
  int naming_;
  int rows_ = 1 + below(40);
  int columns_ = 1 + below(one_in(4) ? 400 : 40);
};

}  // namespace bsf::lp
