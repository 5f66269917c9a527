#include "input/containers/heif_items.h"

#include <algorithm>
#include <map>
#include <utility>

#include "input/bytes/byte_order.h"
#include "input/containers/boxes.h"
#include "input/containers/truncation.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

struct HeifItem {
  std::string_view type;
  std::vector<IsoBox> properties;
  std::vector<uint64_t> source_ids;  // of the items from which it is derived
  bool is_in_idat = false;
  std::vector<std::pair<uint64_t, uint64_t>> extents;  // offset and length
};

// The tables of a meta box (ISO/IEC 14496-12, 8.11).
class ItemTables {
 public:
  ItemTables(std::string_view meta, const ReadAt& read) : meta_(meta), read_(read) {
    read_types();
    read_properties();
    read_references();
    read_locations();
  }

  [[nodiscard]] const HeifItem& primary() {
    auto [version, fields] = full_box(box_at(meta_, "pitm"));
    return items[fields.number(version == 0 ? 2 : 4)];
  }

  std::string data_of(const HeifItem& item) {
    std::string data;
    for (const auto& [offset, length] : item.extents) {
      ByteFields inner{inner_data_};
      inner.take(offset);
      const uint64_t wanted = std::min(length > 0 ? length : UINT64_MAX, spare_bytes_);
      const std::string part =
          item.is_in_idat ? std::string(inner.take(wanted)) : read_(offset, wanted);
      if (part.size() == spare_bytes_)
        throw ReadError(ReadError::Kind::unsupported, "the file is too large");
      if (part.size() < length) throw ReadError(ReadError::Kind::malformed, kTruncatedCause);
      spare_bytes_ -= part.size();
      data += part;
    }
    if (data.empty())
      throw ReadError(ReadError::Kind::malformed, "its index gives no data for the picture");
    return data;
  }

  std::map<uint64_t, HeifItem> items;

 private:
  static std::pair<uint64_t, ByteFields> full_box(std::string_view content) {
    ByteFields fields{content};
    const uint64_t version = fields.number(4) >> 24;
    return {version, fields};
  }

  void read_types() {
    auto [version, list] = full_box(box_at(meta_, "iinf"));
    list.take(version == 0 ? 2 : 4);
    for (const IsoBox& entry : boxes_in(list.rest)) {
      auto [entry_version, fields] = full_box(entry.content);
      HeifItem& item = items[fields.number(entry_version == 2 ? 2 : 4)];
      fields.take(2);
      item.type = fields.take(4);
    }
  }

  void read_properties() {
    const std::vector<IsoBox> properties = boxes_in(box_at(meta_, "iprp/ipco"));
    for (const auto& [type, content] : boxes_in(box_at(meta_, "iprp"))) {
      if (type != "ipma" || content.size() < 8) continue;
      const size_t index_bytes = 1 + (content[3] & 1);
      auto [version, fields] = full_box(content);
      for (fields.take(4); !fields.rest.empty();) {
        HeifItem& item = items[fields.number(version == 0 ? 2 : 4)];
        for (uint64_t count = fields.number(1); count > 0; --count) {
          const uint64_t index = fields.number(index_bytes) % (1U << (8 * index_bytes - 1));
          if (index - 1 < properties.size()) item.properties.push_back(properties[index - 1]);
        }
      }
    }
  }

  void read_references() {
    const auto [version, list] = full_box(box_at(meta_, "iref"));
    const size_t id_bytes = version == 0 ? 2 : 4;
    for (const auto& [type, content] : boxes_in(list.rest)) {
      if (type != "dimg") continue;
      ByteFields fields{content};
      HeifItem& item = items[fields.number(id_bytes)];
      for (fields.take(2); !fields.rest.empty();)
        item.source_ids.push_back(fields.number(id_bytes));
    }
  }

  void read_locations() {
    auto [version, fields] = full_box(box_at(meta_, "iloc"));
    const uint64_t sizes = fields.number(2);
    const size_t id_bytes = version < 2 ? 2 : 4;
    for (fields.take(id_bytes); !fields.rest.empty();) {
      HeifItem& item = items[fields.number(id_bytes)];
      item.is_in_idat = version > 0 && (fields.number(2) & 15) == 1;
      fields.take(2);
      const uint64_t base = fields.number(sizes >> 4 & 15);
      // Extents without fields of their own would all be the same.
      for (uint64_t count = std::min<uint64_t>(fields.number(2), sizes >> 8 == 0 ? 1 : UINT16_MAX);
           count > 0; --count) {
        fields.take(version > 0 ? sizes & 15 : 0);
        const uint64_t offset = base + fields.number(sizes >> 12);
        item.extents.emplace_back(offset, fields.number(sizes >> 8 & 15));
        if (fields.rest.empty()) break;
      }
    }
  }

  std::string_view meta_;
  std::string_view inner_data_ = box_at(meta_, "idat");
  const ReadAt& read_;
  uint64_t spare_bytes_ = 512 << 20;
};

// ISO 21496-1 derives a tone-mapped item from the gain map. Apple's is an auxiliary picture.
bool marks_gain_map(const HeifItem& item) {
  return item.type == "tmap" || std::ranges::any_of(item.properties, [](const IsoBox& property) {
           return property.type == "auxC" &&
                  property.content.find("hdrgainmap") != std::string_view::npos;
         });
}

}  // namespace

bool is_heif_still(std::string_view head) {
  const std::vector<IsoBox> boxes = boxes_in(head.substr(0, 256));
  if (boxes.empty() || boxes[0].type != "ftyp") return false;
  bool has_items = false;
  for (ByteFields brands{boxes[0].content}; !brands.rest.empty();) {
    const std::string_view brand = brands.take(4);
    if (brand == "avis" || brand == "msf1") return false;
    has_items =
        has_items || brand == "mif1" || brand == "avif" || brand == "heic" || brand == "heix";
  }
  return has_items;
}

HeifPicture read_heif_picture(const ReadAt& read) {
  const std::string meta = read_top_box(read, "meta");
  if (meta.size() < 4)
    throw ReadError(ReadError::Kind::malformed, "its index of pictures is missing");
  ItemTables tables(std::string_view(meta).substr(4), read);
  HeifPicture picture;
  for (const auto& [id, item] : tables.items)
    picture.has_gain_map = picture.has_gain_map || marks_gain_map(item);
  const HeifItem* whole = &tables.primary();
  if (whole->type == "tmap" && !whole->source_ids.empty())
    whole = &tables.items[whole->source_ids[0]];

  const HeifItem* tile = whole;
  if (whole->type == "grid") {  // 6.6.2.3
    const std::string layout = tables.data_of(*whole);
    ByteFields fields{layout};
    fields.take(2);
    const uint64_t rows = fields.number(1) + 1;
    picture.columns = static_cast<int>(fields.number(1)) + 1;
    if (whole->source_ids.size() != rows * picture.columns)
      throw ReadError(ReadError::Kind::malformed, "its grid has the wrong number of tiles");
    for (const uint64_t id : whole->source_ids)
      picture.tiles.push_back(tables.data_of(tables.items[id]));
    tile = &tables.items[whole->source_ids[0]];
    describe_pictures(tile->properties, picture.description);
  } else {
    picture.tiles.push_back(tables.data_of(*whole));
  }
  describe_pictures(whole->properties, picture.description);
  picture.description.codec_tag = tile->type;
  return picture;
}

}  // namespace hdrb
