#include "io/store/manifest.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <xxhash.h>

#define SEAL ",\n \"checksum\": \"%016" PRIx64 "\"\n}\n"
enum { SEAL_BYTES = sizeof ",\n \"checksum\": \"0123456789abcdef\"\n}\n" - 1, HEX_DIGITS = 16 };

static bool out_of_memory(Error *error) {
    return FAIL(error, ERROR_MEMORY, "out of memory for the manifest; use more nodes");
}

static void make_seal(const unsigned char *bytes, size_t count, char seal[SEAL_BYTES + 1]) {
    snprintf(seal, SEAL_BYTES + 1, SEAL, (uint64_t)XXH3_64bits(bytes, count));
}

/* Many JSON readers round integers past 2^53. */
static json_t *encode_hex(uint64_t value) {
    return json_sprintf("%016" PRIx64, value);
}

static bool decode_hex(const char *text, uint64_t *value) {
    char *end;
    *value = strtoull(text, &end, 16);
    return end == text + HEX_DIGITS && *end == '\0';
}

/* A text that is not UTF-8 becomes an array of its bytes. */
static json_t *encode_fact(const Fact *fact) {
    if (!fact->text) return json_integer((json_int_t)fact->number);
    json_t *value = json_string(fact->text);
    if (value) return value;
    value = json_array();
    for (const char *at = fact->text; *at; at++) {
        if (json_array_append_new(value, json_integer((unsigned char)*at)) == 0) continue;
        json_decref(value);
        return NULL;
    }
    return value;
}

static bool decode_fact(Facts *facts, const char *name, const json_t *value, Error *error) {
    if (json_is_integer(value))
        return facts_set_number(facts, name, (uint64_t)json_integer_value(value), error);
    if (json_is_string(value)) return facts_set_text(facts, name, json_string_value(value), error);
    char *text;
    if (!ALLOCATE_ZEROED(text, json_array_size(value) + 1, error)) return false;
    for (size_t at = 0; at < json_array_size(value); at++)
        text[at] = (char)json_integer_value(json_array_get(value, at));
    bool ok = facts_set_text(facts, name, text, error);
    deallocate(text);
    return ok;
}

static json_t *encode_members(const Manifest *manifest) {
    json_t *root = json_pack("{s:s, s:i, s:o, s:o, s:{}, s:[]}", "format", MANIFEST_FORMAT,
                             "format_version", FORMAT_VERSION, "build", encode_hex(manifest->build),
                             "fingerprint", encode_hex(manifest->fingerprint), "facts", "shards");
    json_t *facts = json_object_get(root, "facts"), *shards = json_object_get(root, "shards");
    bool ok = root != NULL;
    for (size_t at = 0; ok && at < manifest->facts.count; at++) {
        const Fact *fact = &manifest->facts.items[at];
        ok = json_object_set_new(facts, fact->name, encode_fact(fact)) == 0;
    }
    for (size_t at = 0; ok && at < manifest->shards.count; at++) {
        const ShardRecord *shard = &manifest->shards.items[at];
        json_t *record =
            json_pack("{s:s, s:I, s:o}", "file", shard->file, "bytes", (json_int_t)shard->bytes,
                      "checksum", encode_hex(shard->checksum));
        ok = json_array_append_new(shards, record) == 0;
    }
    if (!ok) json_decref(root);
    return ok ? root : NULL;
}

bool manifest_encode(const Manifest *manifest, Buffer *text, Error *error) {
    json_t *root = encode_members(manifest);
    size_t size = root ? json_dumpb(root, NULL, 0, JSON_INDENT(1)) : 0;
    bool ok = size > 0 && VECTOR_RESERVE(text, size + SEAL_BYTES, error) &&
              json_dumpb(root, (char *)text->items, size, JSON_INDENT(1)) == size;
    json_decref(root);
    if (!ok) return out_of_memory(error);
    char seal[SEAL_BYTES + 1];
    text->count = size - strlen("\n}");
    make_seal(text->items, text->count, seal);
    return buffer_append(text, seal, SEAL_BYTES, error);
}

static bool is_sealed(const Buffer *text) {
    if (text->count < SEAL_BYTES) return false;
    char seal[SEAL_BYTES + 1];
    make_seal(text->items, text->count - SEAL_BYTES, seal);
    return memcmp(text->items + text->count - SEAL_BYTES, seal, SEAL_BYTES) == 0;
}

static bool damaged(const char *path, Error *error) {
    error_set(error, ERROR_DAMAGED, "%s: is damaged; restore the file or rebuild the index", path);
    return false;
}

static bool decode_record(json_t *record, ShardRecord *shard) {
    const char *file = "", *checksum = "";
    json_int_t bytes = 0;
    if (json_unpack(record, "{s:s, s:I, s:s}", "file", &file, "bytes", &bytes, "checksum",
                    &checksum) != 0)
        return false;
    *shard = (ShardRecord){.bytes = (uint64_t)bytes};
    return (size_t)snprintf(shard->file, sizeof shard->file, "%s", file) < sizeof shard->file &&
           !strchr(file, '/') && decode_hex(checksum, &shard->checksum);
}

static bool decode_members(json_t *root, const char *path, Manifest *manifest, Error *error) {
    const char *build = "", *fingerprint = "", *name;
    json_t *facts = NULL, *shards = NULL, *value;
    if (json_unpack(root, "{s:s, s:s, s:o, s:o}", "build", &build, "fingerprint", &fingerprint,
                    "facts", &facts, "shards", &shards) != 0 ||
        !decode_hex(build, &manifest->build) || !decode_hex(fingerprint, &manifest->fingerprint) ||
        json_array_size(shards) == 0)
        return damaged(path, error);
    if (!VECTOR_RESERVE(&manifest->shards, json_array_size(shards), error)) return false;
    manifest->shards.count = json_array_size(shards);
    for (size_t at = 0; at < manifest->shards.count; at++)
        if (!decode_record(json_array_get(shards, at), &manifest->shards.items[at]))
            return damaged(path, error);
    json_object_foreach(facts, name, value) {
        if (!decode_fact(&manifest->facts, name, value, error)) return false;
    }
    return true;
}

/* The version comes first, since a later format may be sealed in another way. */
static bool check_version(const json_t *root, const char *path, Manifest *manifest, Error *error) {
    json_int_t version = json_integer_value(json_object_get(root, "format_version"));
    if (version > FORMAT_VERSION)
        return FAIL(error, ERROR_DAMAGED,
                    "%s: has the newer format version %lld, and this stein reads up to version %d; "
                    "update stein or rebuild the index",
                    path, (long long)version, FORMAT_VERSION);
    manifest->format_version = (uint32_t)version;
    return version > 0 || damaged(path, error);
}

bool manifest_decode(const Buffer *text, const char *path, Manifest *manifest, Error *error) {
    bool sealed = is_sealed(text);
    json_t *root = json_loadb((const char *)text->items, text->count, 0, NULL);
    if (!root) return sealed ? out_of_memory(error) : damaged(path, error);
    bool ok = check_version(root, path, manifest, error) && (sealed || damaged(path, error)) &&
              decode_members(root, path, manifest, error);
    json_decref(root);
    return ok;
}

void manifest_free(Manifest *manifest) {
    VECTOR_FREE(&manifest->shards);
    facts_free(&manifest->facts);
}
