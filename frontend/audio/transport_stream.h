#ifndef LEXIVOX_FRONTEND_AUDIO_TRANSPORT_STREAM_H_
#define LEXIVOX_FRONTEND_AUDIO_TRANSPORT_STREAM_H_

#include "base/file.h"

namespace lexivox {

// Whether packets with this id are missing from an MPEG transport stream, by
// their counter of four bits. ffmpeg notices only those within a frame.
bool LacksTransportPackets(const File& file, int packet_id);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_TRANSPORT_STREAM_H_
