// The part of outlooks.h that is slow to compile.
#include "outlooks.h"

void lumpy::Outlooks::fill_uneven(std::size_t item,
                                  const std::vector<double>& m,
                                  Outlook& outlook) const {
  with_widest_lanes(bits_, [&](auto width) {
    uneven<decltype(width)>(item, m).fill(outlook);
  });
}
