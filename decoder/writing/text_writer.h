#ifndef LEXIVOX_DECODER_WRITING_TEXT_WRITER_H_
#define LEXIVOX_DECODER_WRITING_TEXT_WRITER_H_

#include <optional>
#include <vector>

#include "decoder/writing/punctuator.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// Some words as they were heard.
struct Passage {
  std::vector<Word> words;
  std::vector<bool> is_spelled;  // By word: whether it must stay as it is.
};

// Turns the passages of one text, in their order, into words as people write
// them. A written word has the times of all that was said for it, and the least
// confidence.
class TextWriter {
 public:
  // Without a punctuator, for other languages than English, long pauses end
  // sentences and nothing else is done.
  TextWriter(std::optional<Punctuator> punctuator, bool has_times)
      : punctuator_(std::move(punctuator)), has_times_(has_times) {}

  // Where the text may go on. `next` has its next words if they are known.
  std::vector<Word> Write(const Passage& passage, Span<Word> next);
  // The next passage begins a new text.
  std::vector<Word> WriteLast(const Passage& passage);

 private:
  std::vector<Punctuator::Verdict> Judge(Span<Word> words, Span<Word> next);
  std::vector<Word> Compose(const Passage& passage,
                            Span<Punctuator::Verdict> verdicts);

  std::optional<Punctuator> punctuator_;
  bool has_times_;
  std::vector<Punctuator::Heard> earlier_;
  bool begins_sentence_ = true;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_WRITING_TEXT_WRITER_H_
