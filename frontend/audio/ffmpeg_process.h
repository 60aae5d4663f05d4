#ifndef LEXIVOX_FRONTEND_AUDIO_FFMPEG_PROCESS_H_
#define LEXIVOX_FRONTEND_AUDIO_FFMPEG_PROCESS_H_

#include <sys/types.h>

#include <string>
#include <utility>
#include <vector>

#include "base/file.h"

namespace lexivox {

// The program ffmpeg or ffprobe, at work on a regular file.
class FfmpegProcess {
 public:
  // `arguments` follow those that name the input. Throws if it is not
  // installed.
  FfmpegProcess(const std::string& program, const File& input,
                const std::vector<std::string>& arguments);
  FfmpegProcess(const FfmpegProcess&) = delete;
  FfmpegProcess& operator=(const FfmpegProcess&) = delete;
  ~FfmpegProcess();

  // The pipe from its standard output, named as the input is.
  File TakeOutput() { return std::move(output_); }
  // Returns whether it ended without complaint.
  bool Wait();

 private:
  File output_;
  File messages_;
  pid_t id_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_FFMPEG_PROCESS_H_
