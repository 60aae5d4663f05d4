#ifndef LEXIVOX_TRAINING_CORPUS_DECODER_PIPE_H_
#define LEXIVOX_TRAINING_CORPUS_DECODER_PIPE_H_

#include <optional>
#include <string>
#include <string_view>

namespace lexivox {

struct PipedFile {
  std::string path;
  std::optional<int> channel;  // From 0.
};

// The one file that an entry of a wav.scp, such as "flac -c -d -s a.flac |",
// merely decodes or resamples. Nothing if the command may do more than that.
std::optional<PipedFile> FileOfPipe(std::string_view command);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_DECODER_PIPE_H_
