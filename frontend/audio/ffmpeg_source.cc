#include "frontend/audio/ffmpeg_source.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <utility>

#include "frontend/audio/sndfile_source.h"

namespace lexivox {
namespace {

// Playlists are left out, so a file cannot make ffmpeg open anything else.
constexpr const char* kContainers =
    "mov,matroska,avi,asf,flv,mpeg,mpegts,ogg,aac,ac3,eac3,amr,ape,wv,caf,wav,"
    "w64,aiff,flac,mp3,nistsphere,shn";

class FfmpegProcess {
 public:
  FfmpegProcess(const File& input, const File& output)
      : messages_(File::Temporary()) {
    // The file is passed as standard input, so its name is never an argument.
    std::vector<const char*> arguments = {"ffmpeg",
                                          "-nostdin",
                                          "-loglevel",
                                          "error",
                                          "-protocol_whitelist",
                                          "file",
                                          "-format_whitelist",
                                          kContainers,
                                          "-i",
                                          "file:/dev/stdin",
                                          "-map",
                                          "0:a:0",
                                          "-c:a",
                                          "pcm_f32le",
                                          "-f",
                                          "wav",
                                          "-",
                                          nullptr};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input.descriptor(),
                                     STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output.descriptor(),
                                     STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, messages_.descriptor(),
                                     STDERR_FILENO);
    const int error =
        posix_spawnp(&id_, "ffmpeg", &actions, nullptr,
                     const_cast<char**>(arguments.data()), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
      Fail(
          "{}: is damaged, or is not WAV, FLAC, Ogg, Opus, MP3, AIFF or SPHERE "
          "audio; for "
          "M4A, WebM and video, install ffmpeg",
          input.name());
  }
  FfmpegProcess(const FfmpegProcess&) = delete;
  FfmpegProcess& operator=(const FfmpegProcess&) = delete;

  ~FfmpegProcess() {
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    Wait();
  }

  // Returns whether it ended without complaint.
  bool Wait() {
    int status = 0;
    while (id_ != 0 && waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status == 0 && messages_.Size() == 0;
  }

 private:
  File messages_;
  pid_t id_ = 0;
};

class FfmpegSource : public AudioSource {
 public:
  FfmpegSource(const File& file, const WarningHandler& warn)
      : name_(file.name()), warn_(warn) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
      Fail("{}: cannot start ffmpeg: {}", name_, SystemError());
    File decoded(ends[0], name_);
    process_ = std::make_unique<FfmpegProcess>(file, File(ends[1], name_));
    std::string header;
    const std::optional<SampleLayout> layout = ReadWavHeader(decoded, &header);
    if (!layout || layout->encoding == 0)
      Fail(
          "{}: holds no audio in a known format; convert it to WAV, or give "
          "--rate if it is headerless PCM",
          name_);
    samples_ = OpenSampleStream(std::move(decoded), "", *layout, warn);
  }

  int sample_rate_hz() const override { return samples_->sample_rate_hz(); }

  bool Read(std::vector<float>* samples) override {
    if (samples_->Read(samples)) return true;
    if (!process_->Wait())
      warn_(name_ +
            ": is cut short or damaged; ffmpeg could read only part of it");
    return false;
  }

 private:
  std::string name_;
  WarningHandler warn_;
  std::unique_ptr<FfmpegProcess> process_;
  std::unique_ptr<AudioSource> samples_;
};

}  // namespace

std::unique_ptr<AudioSource> OpenWithFfmpeg(const File& file,
                                            const WarningHandler& warn) {
  return std::make_unique<FfmpegSource>(file, warn);
}

}  // namespace lexivox
