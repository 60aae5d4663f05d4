#ifndef LEXIVOX_GRAPH_TEXT_READING_H_
#define LEXIVOX_GRAPH_TEXT_READING_H_

#include <string>
#include <vector>

namespace lexivox {

// Ways to say one thing, the likeliest first. Each is one or more words, with
// spaces between them.
using Choice = std::vector<std::string>;
// One way from each choice, in order.
using Reading = std::vector<Choice>;

std::vector<std::string> WordsOfWay(const std::string& way);

// The likeliest `most` ways through any of the readings. The first is the first
// way of the first.
Choice Enumerate(const std::vector<Reading>& readings, size_t most);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_READING_H_
