#ifndef LEXIVOX_GRAPH_TEXT_MARKUP_H_
#define LEXIVOX_GRAPH_TEXT_MARKUP_H_

#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// A stretch of marked-up text.
struct MarkupPiece {
  enum class Kind {
    kText,
    kEntity,    // &amp;
    kTag,       // <i>
    kOverride,  // {\an8}
  };

  Kind kind;
  std::string_view source;
  std::string text;  // What a reader sees of it.

  // Of a tag, in lower case and without a slash. Empty for a time.
  std::string TagName() const;
};

// Outside WebVTT a tag must look like HTML: "<laughs>" stays text.
std::vector<MarkupPiece> SplitMarkup(std::string_view text, bool is_vtt);
std::string WithoutMarkup(std::string_view text, bool is_vtt);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_MARKUP_H_
