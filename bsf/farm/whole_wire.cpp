#include "bsf/farm/whole_wire.hpp"

#include <algorithm>

namespace bsf::detail {

bool fill_object(std::vector<NamedMember> members, NamedMember object) {
  std::ranges::sort(members, {}, &NamedMember::address);
  members.push_back({object.address + object.bytes, 0, object.alignment});
  std::uintptr_t end = object.address;
  for (const NamedMember& member : members) {
    if (member.address < end || member.address - end >= member.alignment) return false;
    end = member.address + member.bytes;
  }
  return true;
}

}  // namespace bsf::detail
