#include "io/store/hdf5_layout.h"

#include <hdf5.h>
#include <pthread.h>
#include <string.h>

/* The widest unsigned integer of which a row's elements are made. */
static hid_t element_type(uint32_t width) {
    if (width % 8 == 0) return H5T_STD_U64LE;
    if (width % 4 == 0) return H5T_STD_U32LE;
    return width % 2 == 0 ? H5T_STD_U16LE : H5T_STD_U8LE;
}

/* Made by hand, since those that HDF5 makes on the way to a dataset carry the time. */
static bool add_groups(hid_t file, const char *name, hid_t group_list) {
    for (const char *slash = strchr(name, '/'); slash; slash = strchr(slash + 1, '/')) {
        char path[ARRAY_NAME_SIZE] = "";
        memcpy(path, name, (size_t)(slash - name));
        if (H5Lexists(file, path, H5P_DEFAULT) > 0) continue;
        if (H5Gclose(H5Gcreate2(file, path, H5P_DEFAULT, group_list, H5P_DEFAULT)) < 0)
            return false;
    }
    return true;
}

static bool add_dataset(hid_t file, const Array *array, hid_t dataset_list, ArrayEntry *entry) {
    hid_t type = element_type(array->width);
    hsize_t shape[] = {array->rows, (hsize_t)array->columns * array->width / H5Tget_size(type)};
    hid_t space = H5Screate_simple(shape[1] == 1 ? 1 : 2, shape, NULL);
    hid_t dataset =
        H5Dcreate2(file, array->name, type, space, H5P_DEFAULT, dataset_list, H5P_DEFAULT);
    *entry = (ArrayEntry){.rows = array->rows, .width = array->width, .columns = array->columns};
    memcpy(entry->name, array->name, strlen(array->name));
    if (shape[0] && shape[1]) entry->offset = H5Dget_offset(dataset);
    H5Sclose(space);
    return H5Dclose(dataset) >= 0 && entry->offset % ARRAY_ALIGNMENT == 0;
}

static bool add_arrays(hid_t file, const Shard *shard, ArrayEntry *entries) {
    hid_t group_list = H5Pcreate(H5P_GROUP_CREATE), dataset_list = H5Pcreate(H5P_DATASET_CREATE);
    bool ok = H5Pset_obj_track_times(group_list, false) >= 0 &&
              H5Pset_obj_track_times(dataset_list, false) >= 0 &&
              H5Pset_alloc_time(dataset_list, H5D_ALLOC_TIME_EARLY) >= 0 &&
              H5Pset_fill_time(dataset_list, H5D_FILL_TIME_NEVER) >= 0;
    for (size_t at = 0; ok && at < shard->arrays.count; at++) {
        const Array *array = &shard->arrays.items[at];
        ok = add_groups(file, array->name, group_list) &&
             add_dataset(file, array, dataset_list, &entries[at]);
    }
    H5Pclose(group_list);
    H5Pclose(dataset_list);
    return ok;
}

static bool record_file(const Shard *shard, ArrayEntry *entries, Recording *metadata) {
    hid_t file_list = H5Pcreate(H5P_FILE_CREATE), access_list = H5Pcreate(H5P_FILE_ACCESS);
    hid_t driver = recorder_attach(access_list, metadata);
    bool ok = driver >= 0 && H5Pset_obj_track_times(file_list, false) >= 0 &&
              H5Pset_alignment(access_list, 1, ARRAY_ALIGNMENT) >= 0;
    hid_t file = ok ? H5Fcreate("stein shard", H5F_ACC_TRUNC, file_list, access_list) : -1;
    ok = file >= 0 && add_arrays(file, shard, entries);
    ok = H5Fclose(file) >= 0 && ok;
    H5Pclose(file_list);
    H5Pclose(access_list);
    H5FDunregister(driver);
    return ok;
}

bool hdf5_lay_out(const Shard *shard, ArrayEntry *entries, Recording *metadata, Error *error) {
    /* HDF5 is not safe for several threads in all builds. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    bool ok = false;
    pthread_mutex_lock(&lock);
    H5E_BEGIN_TRY {
        ok = record_file(shard, entries, metadata);
    }
    H5E_END_TRY
    pthread_mutex_unlock(&lock);
    if (metadata->out_of_memory)
        return FAIL(error, ERROR_MEMORY, "out of memory while writing shard %u; use more nodes",
                    shard->id);
    return ok || FAIL(error, ERROR_SYSTEM, "HDF5 could not lay out shard %u", shard->id);
}
