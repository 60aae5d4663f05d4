#ifndef LEXIVOX_DECODER_STREAM_RECOGNIZER_ACCESS_H_
#define LEXIVOX_DECODER_STREAM_RECOGNIZER_ACCESS_H_

#include "lexivox/lexivox.h"

namespace lexivox {

// What the program and the bindings need of a recognizer beyond the public
// header.
class RecognizerAccess {
 public:
  // Both have the same acoustic model.
  static void CopySpeaker(const Recognizer& from, Recognizer* to);
  // Like Recognizer::Reset(), but keeps the speaker.
  static void DropStream(Recognizer* recognizer);
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_RECOGNIZER_ACCESS_H_
