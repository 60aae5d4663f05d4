#include "frontend/audio/signatures.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <cstdlib>

#include "base/text_reader.h"

namespace lexivox {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::array kFileMarks = {"RIFF"sv,
                                   "RIFX"sv,
                                   "RF64"sv,
                                   "BW64"sv,
                                   "riff"sv,
                                   "FORM"sv,
                                   "NIST_1A"sv,
                                   ".snd"sv,
                                   "dns."sv,
                                   "caff"sv,
                                   "fLaC"sv,
                                   "OggS"sv,
                                   "#!AMR"sv,
                                   "wvpk"sv,
                                   "MAC "sv,
                                   "ajkg"sv,
                                   "FLV\1"sv,
                                   "TTA1"sv,
                                   ".RMF"sv,
                                   "nut/multi"sv,
                                   "\x7f\xfe\x80\x01"sv,  // DTS.
                                   "\x1a\x45\xdf\xa3"sv,  // Matroska.
                                   "\x30\x26\xb2\x75"sv,  // ASF.
                                   "\0\0\1\xba"sv};  // An MPEG program stream.
constexpr size_t kFrameHeaderBytes = 6;

uint32_t ByteAt(std::string_view bytes, size_t index) {
  return static_cast<unsigned char>(bytes[index]);
}

// Each of these gives the length of the frame that starts here, or 0.

// Quiet PCM often looks like layer I, so that is left out.
size_t MpegFrameBytes(std::string_view frame) {
  static constexpr std::array<std::array<int, 16>, 3> kKilobits = {
      {{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0},
       {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0},
       {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0}}};
  static constexpr std::array<int, 4> kRatesHz = {44100, 48000, 32000, 0};
  static constexpr std::array<int, 4> kRateDivisors = {4, 0, 2, 1};
  const uint32_t layer = 4 - (ByteAt(frame, 1) >> 1 & 3);
  const int divisor = kRateDivisors[ByteAt(frame, 1) >> 3 & 3];
  const int rate_hz = kRatesHz[ByteAt(frame, 2) >> 2 & 3];
  if (ByteAt(frame, 0) != 0xFF || ByteAt(frame, 1) < 0xE0 || layer < 2 ||
      layer > 3 || divisor == 0 || rate_hz == 0)
    return 0;
  const int kilobits =
      kKilobits[divisor == 1 ? layer - 2 : 2][ByteAt(frame, 2) >> 4];
  const int num_samples = layer == 3 && divisor > 1 ? 576 : 1152;
  return kilobits == 0 ? 0
                       : num_samples * 125 * kilobits / (rate_hz / divisor) +
                             (ByteAt(frame, 2) >> 1 & 1);
}

size_t AacFrameBytes(std::string_view frame) {
  constexpr uint32_t kNumRates = 13;
  if (ByteAt(frame, 0) != 0xFF || (ByteAt(frame, 1) & 0xF6) != 0xF0 ||
      (ByteAt(frame, 2) >> 2 & 15) >= kNumRates)
    return 0;
  return (ByteAt(frame, 3) & 3) << 11 | ByteAt(frame, 4) << 3 |
         ByteAt(frame, 5) >> 5;
}

// Up to the next sync word, which spares the tables of frame sizes.
size_t Ac3FrameBytes(std::string_view frame) {
  constexpr std::string_view kSync = "\x0b\x77";
  constexpr size_t kLeastBytes = 64;
  if (!StartsWith(frame, kSync)) return 0;
  for (size_t end = kLeastBytes; end + kFrameHeaderBytes <= frame.size();
       end += 2) {
    if (frame.substr(end, 2) == kSync && frame[end + 5] == frame[5]) return end;
  }
  return 0;
}

size_t TransportPacketBytes(std::string_view packet) {
  return packet[0] == 'G' && packet[2] != 'G' && ByteAt(packet, 1) < 0x80 ? 188
                                                                          : 0;
}

// Whether frames follow each other to the end of `bytes`, or often enough to
// rule out chance.
bool IsChainOfFrames(std::string_view bytes,
                     size_t (*frame_bytes)(std::string_view), int num_sure) {
  constexpr int kLeastFrames = 4;
  int count = 0;
  for (; count < num_sure && bytes.size() >= kFrameHeaderBytes; ++count) {
    const size_t length = frame_bytes(bytes);
    if (length < kFrameHeaderBytes) return false;
    bytes.remove_prefix(std::min(length, bytes.size()));
  }
  return count >= std::min(kLeastFrames, num_sure);
}

bool HasChainOfFrames(std::string_view head,
                      size_t (*frame_bytes)(std::string_view), int num_sure) {
  constexpr size_t kMostFrameBytes = 1800;
  for (size_t start = 0; start < std::min(head.size(), kMostFrameBytes);
       ++start) {
    if (IsChainOfFrames(head.substr(start), frame_bytes, num_sure)) return true;
  }
  return false;
}

}  // namespace

bool HasFileMark(std::string_view head) {
  return Id3TagBytes(head) > 0 || head.substr(0, 8).find("ftyp") == 4 ||
         std::any_of(
             kFileMarks.begin(), kFileMarks.end(),
             [&](std::string_view mark) { return StartsWith(head, mark); });
}

bool HasAudioSignature(std::string_view head) {
  return IsBinary(head) &&
         (HasFileMark(head) || IsChainOfFrames(head, Ac3FrameBytes, 2) ||
          HasMpegFrames(head) || HasChainOfFrames(head, AacFrameBytes, 8) ||
          HasChainOfFrames(head, TransportPacketBytes, 12));
}

bool StartsWithMpegSync(std::string_view head) {
  return head.size() > 1 && ByteAt(head, 0) == 0xFF && ByteAt(head, 1) >= 0xE0;
}

bool HasMpegFrames(std::string_view head) {
  return HasChainOfFrames(head, MpegFrameBytes, 8);
}

bool IsBinary(std::string_view head) {
  return std::any_of(head.begin(), head.end(),
                     [](unsigned char byte) { return byte < '\t'; });
}

bool LooksRandom(std::string_view head) {
  // Between two random high bytes it is 85.
  constexpr size_t kLeastMeanStep = 60;
  size_t sum = 0;
  for (size_t i = 5; i < head.size(); i += 2)
    sum += std::abs(static_cast<int8_t>(head[i]) -
                    static_cast<int8_t>(head[i - 4]));
  return sum > kLeastMeanStep * head.size() / 2;
}

size_t Id3TagBytes(std::string_view head) {
  constexpr size_t kHeaderBytes = 10;
  constexpr uint32_t kHasFooter = 0x10;
  if (head.size() < kHeaderBytes || !StartsWith(head, "ID3") ||
      ByteAt(head, 3) > 4)
    return 0;
  size_t size = 0;
  for (size_t i = 6; i < kHeaderBytes; ++i)
    size = size << 7 | (ByteAt(head, i) & 0x7F);
  return size + kHeaderBytes * ((ByteAt(head, 5) & kHasFooter) != 0 ? 2 : 1);
}

size_t TagBytes(std::string_view head) {
  constexpr size_t kId3v1Bytes = 128;
  return StartsWith(head, "TAG") ? kId3v1Bytes : Id3TagBytes(head);
}

size_t ChunkBytes(std::string_view head, bool is_big_endian) {
  constexpr size_t kMostChunkBytes = size_t{64} << 20;
  if (const size_t size = TagBytes(head)) return size;
  const auto is_of_name = [](unsigned char byte) {
    return (byte < 0x80 && std::isalnum(byte) != 0) || byte == ' ' ||
           byte == '_';
  };
  if (head.size() < 8 ||
      !std::all_of(head.begin(), head.begin() + 4, is_of_name))
    return 0;
  size_t size = 0;
  for (size_t i = 0; i < 4; ++i)
    size = size << 8 | ByteAt(head, is_big_endian ? 4 + i : 7 - i);
  return size <= kMostChunkBytes ? 8 + size : 0;
}

}  // namespace lexivox
