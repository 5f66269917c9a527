#include "input/playlists/decryption.h"

extern "C" {
#include <libavutil/aes.h>
}

#include <algorithm>
#include <cstdint>
#include <new>
#include <string_view>

namespace hdrb {
namespace {

constexpr size_t kAesBlockBytes = sizeof(AesBlock);

class CbcDecrypter {
 public:
  explicit CbcDecrypter(const AesBlock& key) { av_aes_init(aes_.get(), key.data(), 128, 1); }

  // Leaves `iv` ready for the next blocks.
  void decrypt(char* bytes, size_t blocks, AesBlock& iv) const {
    auto* data = reinterpret_cast<uint8_t*>(bytes);
    av_aes_crypt(aes_.get(), data, data, static_cast<int>(blocks), iv.data(), 1);
  }

 private:
  AvPtr<AVAES, av_freep> aes_{allocated(av_aes_alloc())};
};

// After a slice's first 32 bytes, one block in ten is encrypted. It is then escaped a second time.
std::string decrypted_slice(std::string_view slice, const CbcDecrypter& decrypter, AesBlock iv) {
  constexpr std::string_view kEscape("\0\0\3", 3);
  std::string plain;
  for (size_t at = 0; (at = slice.find(kEscape)) != std::string_view::npos;
       slice.remove_prefix(at + kEscape.size()))
    plain += slice.substr(0, at + 2);
  plain += slice;
  for (size_t at = 32; at + kAesBlockBytes < plain.size(); at += 10 * kAesBlockBytes)
    decrypter.decrypt(&plain[at], 1, iv);
  return plain;
}

}  // namespace

// CBC, with PKCS #7's padding.
bool decrypt_segment(std::string& bytes, const AesBlock& key, AesBlock iv) {
  CbcDecrypter(key).decrypt(bytes.data(), bytes.size() / kAesBlockBytes, iv);
  const size_t padding = bytes.empty() ? 0 : static_cast<uint8_t>(bytes.back());
  if (padding == 0 || padding > kAesBlockBytes ||
      !bytes.ends_with(std::string(padding, bytes.back())))
    return false;
  bytes.resize(bytes.size() - padding);
  return true;
}

// By Apple's MPEG-2 Stream Encryption Format for HTTP Live Streaming.
void decrypt_sample(AVPacket& frame, const AesBlock& key, const AesBlock& iv) {
  constexpr std::string_view kUnitStart("\0\0\1", 3);
  constexpr size_t kLongestClearSliceBytes = 48;
  if (av_packet_make_writable(&frame) < 0) throw std::bad_alloc();
  const CbcDecrypter decrypter(key);
  std::string plain;
  for (std::string_view rest(reinterpret_cast<const char*>(frame.data), frame.size);
       !rest.empty();) {
    const size_t end = std::min(rest.find(kUnitStart), rest.size());
    // Zeros before a start code belong to no unit.
    const std::string_view unit = rest.substr(0, rest.substr(0, end).find_last_not_of('\0') + 1);
    const bool is_encrypted =
        unit.size() > kLongestClearSliceBytes && ((unit[0] & 0x1F) == 1 || (unit[0] & 0x1F) == 5);
    plain += is_encrypted ? decrypted_slice(unit, decrypter, iv) : std::string(unit);
    const size_t next = std::min(end + kUnitStart.size(), rest.size());
    plain += rest.substr(unit.size(), next - unit.size());
    rest.remove_prefix(next);
  }
  std::ranges::copy(plain, frame.data);
  av_shrink_packet(&frame, static_cast<int>(plain.size()));
}

}  // namespace hdrb
