// From a method's name to its type.
#ifndef LUMPY_CORE_METHODS_DISPATCH_H_
#define LUMPY_CORE_METHODS_DISPATCH_H_

#include <stdexcept>
#include <string>
#include <tuple>

#include "methods.h"

namespace lumpy {

template <class Visitor>
void for_each_method(Visitor visit) {
  std::apply([&](auto... method) { (visit(method), ...); }, Methods{});
}

// Calls visit(Method{}) for the method of that name, which must use every
// part in kNeeded. Drivers are compiled only for the methods that do.
template <unsigned kNeeded = 0U, class Visitor>
void with_method(const std::string& name, Visitor visit) {
  bool found = false;
  for_each_method([&](auto method) {
    using Method = decltype(method);
    if constexpr ((Method::kParts & kNeeded) == kNeeded) {
      if (name == Method::kName) {
        found = true;
        visit(method);
      }
    }
  });
  if (!found) {
    throw std::invalid_argument("no such method: " + name);
  }
}

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_DISPATCH_H_
