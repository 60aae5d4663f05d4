#include "frontend/audio/ffmpeg_process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>

#include "base/error.h"
#include "base/platform.h"

namespace lexivox {

FfmpegProcess::FfmpegProcess(const std::string& program, const File& input,
                             const std::vector<std::string>& arguments)
    : messages_(File::Temporary()) {
  // Playlists are left out, so a file cannot make ffmpeg open anything else.
  constexpr const char* kContainers =
      "mov,matroska,avi,asf,flv,mpeg,mpegts,ogg,aac,ac3,eac3,amr,ape,wv,caf,"
      "wav,w64,aiff,au,flac,mp3,nistsphere,shn,tta,dts,nut,rm";
  std::array<int, 2> ends{};
  if (!OpenPipe(&ends))
    Fail("{}: cannot start {}: {}", input.name(), program, SystemError());
  output_ = File(ends[0], input.name());
  const File written_end(ends[1], input.name());
  // The file is passed as standard input, so its name is never an argument.
  std::vector<const char*> line = {
      program.c_str(),       "-loglevel", "level+warning",
      "-protocol_whitelist", "file",      "-format_whitelist",
      kContainers,           "-i",        "file:/dev/stdin"};
  for (const std::string& argument : arguments)
    line.push_back(argument.c_str());
  line.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, written_end.descriptor(),
                                   STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, messages_.descriptor(),
                                   STDERR_FILENO);
  const int error = posix_spawnp(&id_, program.c_str(), &actions, nullptr,
                                 const_cast<char**>(line.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    Fail(
        "{}: is damaged, or is not WAV, FLAC, Ogg, Opus, MP3, AIFF or SPHERE "
        "audio; for M4A, WebM and video, install ffmpeg with its ffprobe",
        input.name());
}

FfmpegProcess::~FfmpegProcess() {
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  Wait();
}

bool FfmpegProcess::Wait() {
  int status = 0;
  while (id_ != 0 && waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  id_ = 0;
  // The other warnings are of harmless things, such as an estimated length.
  const Array<char> mapped = messages_.Map();
  const std::string_view messages(mapped.data(), mapped.size());
  for (const char* sign : {"[error]", "[fatal]", "PES packet size mismatch"}) {
    if (messages.find(sign) != std::string_view::npos) return false;
  }
  return status == 0;
}

}  // namespace lexivox
