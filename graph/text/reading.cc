#include "graph/text/reading.h"

#include <algorithm>
#include <iterator>
#include <map>

#include "base/text_reader.h"

namespace lexivox {

std::vector<std::string> WordsOfWay(const std::string& way) {
  const std::vector<std::string_view> words = SplitAt(way, ' ');
  return {words.begin(), words.end()};
}

// A way's rank is the sum of the indices that pick it.
Choice Enumerate(const std::vector<Reading>& readings, size_t most) {
  using RankedWays = std::multimap<size_t, std::string>;
  RankedWays all;
  for (size_t i = 0; i < readings.size(); ++i) {
    RankedWays ways = {{i, ""}};
    for (const Choice& choice : readings[i]) {
      RankedWays longer;
      for (const auto& [rank, way] : ways) {
        for (size_t j = 0; j < choice.size(); ++j)
          longer.emplace(rank + j, way + (way.empty() ? "" : " ") + choice[j]);
      }
      while (longer.size() > most) longer.erase(std::prev(longer.end()));
      ways.swap(longer);
    }
    all.insert(ways.begin(), ways.end());
  }
  Choice distinct;
  for (const auto& [rank, way] : all) {
    if (distinct.size() < most &&
        std::count(distinct.begin(), distinct.end(), way) == 0)
      distinct.push_back(way);
  }
  return distinct;
}

}  // namespace lexivox
