#ifndef LEXIVOX_DECODER_WRITING_PUNCTUATOR_H_
#define LEXIVOX_DECODER_WRITING_PUNCTUATOR_H_

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "acoustic/neural/network.h"
#include "decoder/writing/punctuator_file.h"

namespace lexivox {

// Finds the marks and the capitals of spoken English, with a network that sees
// a few words to each side. Copies share their arrays.
class Punctuator {
 public:
  // How far to each side a word's neighbours matter, at most.
  static constexpr size_t kReachWords = 16;

  struct Heard {
    std::string word;                     // In lower case.
    std::optional<double> pause_seconds;  // After it, if it was timed.
  };

  struct Verdict {
    Mark mark = Mark::kNone;
    Mark end = Mark::kFullStop;  // Were it the last word.
    bool has_capitals = false;
  };

  Punctuator() = default;
  explicit Punctuator(const PunctuatorWeights& weights);
  // Through the cache.
  static Punctuator Load(const std::string& path);

  std::vector<Verdict> Judge(Span<Heard> words) const;
  const KnownWords& table() const { return table_; }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(table_, width_, rows_, network_);
  }

 private:
  KnownWords table_;
  Eigen::Index width_ = 0;
  Array<Eigen::half> rows_;
  Network network_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_WRITING_PUNCTUATOR_H_
