#include "io/store/recorder.h"

#include <hdf5.h>
#include <string.h>

typedef struct {
    H5FD_t base;
    Recording *recording;
} RecordedFile;

void overlay_copy(const Overlay *overlay, uint64_t offset, size_t size, unsigned char *window) {
    uint64_t first = overlay->offset > offset ? overlay->offset : offset;
    uint64_t end = overlay->offset + overlay->size;
    if (end > offset + size) end = offset + size;
    if (first < end)
        memcpy(window + (first - offset), overlay->bytes + (first - overlay->offset), end - first);
}

void recording_read(const Recording *recording, uint64_t offset, size_t size,
                    unsigned char *window) {
    memset(window, 0, size);
    for (size_t at = 0; at < recording->overlays.count; at++)
        overlay_copy(&recording->overlays.items[at], offset, size, window);
}

void recording_free(Recording *recording) {
    for (size_t at = 0; at < recording->overlays.count; at++)
        deallocate(recording->overlays.items[at].bytes);
    VECTOR_FREE(&recording->overlays);
}

static Recording *recording_of(const H5FD_t *file) {
    return ((const RecordedFile *)file)->recording;
}

static H5FD_t *open_file(const char *name, unsigned flags, hid_t access_list, haddr_t limit) {
    (void)name, (void)limit;
    Recording *const *recording = H5Pget_driver_info(access_list);
    /* HDF5 first tries to open what it is told to create. */
    if (!recording || !(flags & H5F_ACC_CREAT)) return NULL;
    RecordedFile *file = allocate_zeroed(1, sizeof *file, &(Error){0});
    (*recording)->out_of_memory = !file;
    if (file) file->recording = *recording;
    return (H5FD_t *)file;
}

static herr_t close_file(H5FD_t *file) {
    deallocate(file);
    return 0;
}

static herr_t query_features(const H5FD_t *file, unsigned long *features) {
    (void)file;
    *features = H5FD_FEAT_AGGREGATE_METADATA;
    return 0;
}

static haddr_t get_size(const H5FD_t *file, H5FD_mem_t type) {
    (void)type;
    return recording_of(file)->size;
}

static herr_t set_size(H5FD_t *file, H5FD_mem_t type, haddr_t size) {
    (void)type;
    recording_of(file)->size = size;
    return 0;
}

static herr_t read_bytes(H5FD_t *file, H5FD_mem_t type, hid_t transfer, haddr_t offset, size_t size,
                         void *bytes) {
    (void)type, (void)transfer;
    recording_read(recording_of(file), offset, size, bytes);
    return 0;
}

static herr_t write_bytes(H5FD_t *file, H5FD_mem_t type, hid_t transfer, haddr_t offset,
                          size_t size, const void *bytes) {
    (void)type, (void)transfer;
    Recording *recording = recording_of(file);
    Overlay overlay = {.offset = offset, .size = size};
    Error error;
    if (ALLOCATE(overlay.bytes, size, &error) &&
        VECTOR_PUSH(&recording->overlays, &error, overlay)) {
        memcpy(overlay.bytes, bytes, size);
    } else {
        deallocate(overlay.bytes);
        recording->out_of_memory = true;
    }
    return 0;
}

int64_t recorder_attach(int64_t access_list, Recording *recording) {
    static const H5FD_class_t recorder = {
#ifdef H5FD_CLASS_VERSION
        .version = H5FD_CLASS_VERSION,
        .value = 511, /* in the range that HDF5 leaves for unregistered drivers */
#endif
        .name = "stein_recorder",
        .maxaddr = INT64_MAX,
        .fc_degree = H5F_CLOSE_STRONG,
        .fapl_size = sizeof(Recording *),
        .open = open_file,
        .close = close_file,
        .query = query_features,
        .get_eoa = get_size,
        .set_eoa = set_size,
        .get_eof = get_size,
        .read = read_bytes,
        .write = write_bytes,
        .fl_map = H5FD_FLMAP_DICHOTOMY,
    };
    hid_t driver = H5FDregister(&recorder);
    if (driver < 0 || H5Pset_driver(access_list, driver, &recording) >= 0) return driver;
    H5FDunregister(driver);
    return -1;
}
