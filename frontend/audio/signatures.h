#ifndef LEXIVOX_FRONTEND_AUDIO_SIGNATURES_H_
#define LEXIVOX_FRONTEND_AUDIO_SIGNATURES_H_

#include <cstddef>
#include <string_view>

namespace lexivox {

// Enough of a file's start for the functions below.
inline constexpr size_t kSignatureBytes = 8192;

// Whether it starts as some kind of audio or video file does.
bool HasFileMark(std::string_view head);
// The same, or it is a stream of compressed frames, perhaps joined in
// mid-frame. Text never is.
bool HasAudioSignature(std::string_view head);
bool StartsWithMpegSync(std::string_view head);
// Of layer II or III, perhaps after a damaged one.
bool HasMpegFrames(std::string_view head);
bool IsBinary(std::string_view head);
// Whether it is white noise at full volume as 16-bit PCM, as compressed data
// is.
bool LooksRandom(std::string_view head);

// The length of the ID3v2 tag that starts here, or 0.
size_t Id3TagBytes(std::string_view head);
// The same for either version of ID3.
size_t TagBytes(std::string_view head);
// The length of the tag or RIFF or IFF chunk that starts here, without padding,
// or 0 if these are more likely samples.
size_t ChunkBytes(std::string_view head, bool is_big_endian);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_SIGNATURES_H_
