#include "training/augmentation/recorded_sounds.h"

#include <algorithm>
#include <complex>
#include <filesystem>
#include <unsupported/Eigen/FFT>

#include "base/file.h"
#include "training/speech/clip_audio.h"

namespace lexivox {
namespace {

std::vector<Samples> ReadFolderOfSounds(const std::string& folder,
                                        int sample_rate_hz,
                                        const WarningHandler& warn) {
  if (folder.empty()) return {};
  if (!IsFolder(folder))
    Fail("{}: no such folder; name a folder of recordings", folder);
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(
           folder,
           std::filesystem::directory_options::skip_permission_denied)) {
    if (IsRegularFile(entry.path())) paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  std::vector<Clip> clips(paths.size());
  std::vector<size_t> indices;
  for (size_t i = 0; i < paths.size(); ++i)
    clips[indices.emplace_back(i)].entry.path = paths[i];
  std::vector<Samples> sounds;
  const auto keep = [&](size_t /*clip*/, const ClipAudio& audio) {
    if (std::any_of(audio.samples.begin(), audio.samples.end(),
                    [](float sample) { return std::abs(sample) > 1e-5F; }))
      sounds.emplace_back(audio.samples.begin(), audio.samples.end());
  };
  for (const std::string& problem :
       ForEachClipAudio(clips, indices, sample_rate_hz, "", Workers(), keep))
    warn(problem);
  if (sounds.empty())
    Fail("{}: holds no recording with a sound; name a folder that does",
         folder);
  return sounds;
}

}  // namespace

RecordedSounds ReadRecordedSounds(const std::string& noise_folder,
                                  const std::string& room_folder,
                                  int sample_rate_hz,
                                  const WarningHandler& warn) {
  RecordedSounds recorded{
      ReadFolderOfSounds(noise_folder, sample_rate_hz, warn),
      ReadFolderOfSounds(room_folder, sample_rate_hz, warn)};
  for (Samples& room : recorded.rooms) {
    // The speech must stay where its labels are.
    room.erase(room.begin(),
               std::max_element(room.begin(), room.end(), [](float a, float b) {
                 return std::abs(a) < std::abs(b);
               }));
    room.resize(std::min<size_t>(room.size(), sample_rate_hz));
    Eigen::Map<Eigen::VectorXf>(room.data(),
                                static_cast<Eigen::Index>(room.size()))
        .normalize();
  }
  return recorded;
}

void Convolve(Span<float> room, Samples* samples) {
  const size_t num_samples = samples->size();
  size_t size = 4;
  while (size < num_samples + room.size()) size *= 2;
  Eigen::FFT<float> fft;
  fft.SetFlag(Eigen::FFT<float>::HalfSpectrum);
  const auto spectrum_of = [&](Samples signal) {
    signal.resize(size);
    std::vector<std::complex<float>> spectrum;
    fft.fwd(spectrum, signal);
    return spectrum;
  };
  const auto response = spectrum_of({room.begin(), room.end()});
  auto spectrum = spectrum_of(*samples);
  for (size_t i = 0; i < spectrum.size(); ++i) spectrum[i] *= response[i];
  fft.inv(*samples, spectrum);
  samples->resize(num_samples);
}

}  // namespace lexivox
