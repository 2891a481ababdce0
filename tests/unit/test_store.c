#include "io/store/inventory.h"
#include "io/store/manifest.h"
#include "mpi/build/memory_limit.h"
#include "tests/support/sample_index.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <fcntl.h>
#include <hdf5.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static Path shard_path(const Path *index, uint32_t shard) {
    Error error = {0};
    Buffer text = {0};
    Manifest manifest = {0};
    REQUIRE_OK(load_manifest_text(index->text, MANIFEST_FILE, &text, &error) &&
                   manifest_decode(&text, index->text, &manifest, &error),
               &error);
    Path path = path_in(index, manifest.shards.items[shard].file);
    manifest_free(&manifest);
    deallocate(text.items);
    return path;
}

static Path new_sample(uint32_t shards, uint64_t rows) {
    Error error = {0};
    Path index = scratch_create();
    REQUIRE_OK(save_sample(index.text, shards, rows, 1, false, &error), &error);
    return index;
}

static bool is_damaged(const Path *index, const Path *file, const char *words) {
    Error error = {0};
    Store *store = store_open(index->text, test_team(), STORE_SPREAD, &error);
    bool sound = store && store_check_all(store, &error);
    store_close(store);
    return !sound && error.kind == ERROR_DAMAGED && strstr(error.message, file->text) &&
           strstr(error.message, words);
}

static void flip(const Path *file, off_t offset) {
    int descriptor = open(file->text, O_RDWR);
    unsigned char byte = 0;
    REQUIRE(pread(descriptor, &byte, 1, offset) == 1);
    byte ^= (unsigned char)(1 << offset % 8);
    REQUIRE(pwrite(descriptor, &byte, 1, offset) == 1 && close(descriptor) == 0);
}

static off_t size_of(const Path *file) {
    struct stat status;
    REQUIRE(stat(file->text, &status) == 0);
    return status.st_size;
}

static void every_byte_is_covered(void) {
    Path index = new_sample(1, 6000);
    const Path files[] = {shard_path(&index, 0), path_in(&index, MANIFEST_FILE)};
    REQUIRE(size_of(&files[0]) > GUARD_BLOCK_BYTES);
    for (const Path *file = files; file < files + 2; file++) {
        off_t size = size_of(file), missed = 0;
        for (off_t offset = 0; offset<size; offset += size - offset> 1000 ? 13 : 1) {
            flip(file, offset);
            missed += !is_damaged(&index, file, "");
            flip(file, offset);
        }
        CU_ASSERT_EQUAL(missed, 0);
    }
    CU_ASSERT(directory_has_sample(index.text, 6000, 1));
    scratch_remove(&index);
}

static void blocks_are_checked_when_first_used(void) {
    Error error = {0};
    Path index = new_sample(1, 200000), file = shard_path(&index, 0);
    flip(&file, 100000);
    Store *store = store_open(index.text, test_team(), STORE_SPREAD, &error);
    REQUIRE_OK(store, &error);
    const Shard *shard = store_index(store)->shards;
    const uint8_t *bytes = shard_find(shard, "a/bytes")->data;
    CU_ASSERT(GUARD(shard->guard, bytes, 1000, &error));
    CU_ASSERT(!GUARD(shard->guard, bytes, 200000, &error) && error.kind == ERROR_DAMAGED);
    store_close(store);
    scratch_remove(&index);
}

static void wrong_files_are_named(void) {
    Path index = new_sample(4, 3000), other = new_sample(4, 3000);
    Path last = shard_path(&index, 3), third = shard_path(&index, 2);
    Path second = shard_path(&index, 1), foreign = shard_path(&other, 1);
    Path first = shard_path(&index, 0), manifest = path_in(&index, MANIFEST_FILE);
    REQUIRE(truncate(last.text, size_of(&last) + 1) == 0);
    CU_ASSERT(is_damaged(&index, &last, "too long"));
    REQUIRE(rename(first.text, third.text) == 0 && link(third.text, first.text) == 0);
    CU_ASSERT(is_damaged(&index, &third, "holds another shard"));
    REQUIRE(rename(foreign.text, second.text) == 0);
    CU_ASSERT(is_damaged(&index, &second, "belongs to another build"));
    for (off_t size = size_of(&first); size > 0;) {
        size = size * 2 / 3;
        REQUIRE(truncate(first.text, size) == 0);
        CU_ASSERT(is_damaged(&index, &first, "truncated"));
    }
    REQUIRE(unlink(first.text) == 0);
    CU_ASSERT(is_damaged(&index, &first, "is missing"));
    write_text_file(&manifest, "{\"format\": \"stein-index\", \"format_version\": 2}");
    CU_ASSERT(is_damaged(&index, &manifest, "newer format version 2"));
    write_text_file(&manifest, "");
    CU_ASSERT(is_damaged(&index, &manifest, "is damaged"));
    Error error = {0};
    CU_ASSERT(save_sample(index.text, 1, 3000, 1, true, &error) && count_entries(&index) == 2);
    scratch_remove(&index);
    scratch_remove(&other);
    CU_ASSERT(!store_open(index.text, test_team(), STORE_SPREAD, &error) &&
              error.kind == ERROR_INPUT);
}

static void opening_survives_rebuilds(void) {
    Error error = {0};
    Path index = new_sample(8, 100);
    pid_t builder = fork();
    REQUIRE(builder >= 0);
    if (builder == 0) {
        bool ok = true;
        for (uint64_t seed = 2; ok && seed < 30; seed++)
            ok = save_sample(index.text, 8, 100, seed, true, &error);
        _exit(!ok);
    }
    int status = 0;
    while (waitpid(builder, &status, WNOHANG) == 0) {
        Store *store = store_open(index.text, test_team(), STORE_SPREAD, &error);
        REQUIRE_OK(store, &error);
        uint64_t seed = facts_number(&store_index(store)->facts, "seed");
        CU_ASSERT(store_has_sample(store, test_team(), 100, seed));
        store_close(store);
    }
    CU_ASSERT(status == 0 && directory_has_sample(index.text, 100, 29));
    scratch_remove(&index);
}

static herr_t count_complaint(hid_t stack, void *count) {
    (void)stack;
    return ++*(int *)count;
}

static void hdf5_reads_a_shard_and_is_left_as_found(void) {
    int complaints = 0;
    H5E_auto2_t handler;
    void *context;
    REQUIRE(H5Eset_auto2(H5E_DEFAULT, count_complaint, &complaints) >= 0);
    Path index = new_sample(1, 700), path = shard_path(&index, 0);
    REQUIRE(H5Eget_auto2(H5E_DEFAULT, &handler, &context) >= 0);
    CU_ASSERT(handler == count_complaint && context == &complaints);
    CU_ASSERT_EQUAL(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);

    uint32_t pairs[100][2];
    Index sample = sample_index(test_team(), 1, 700, 1);
    hid_t file = H5Fopen(path.text, H5F_ACC_RDONLY, H5P_DEFAULT);
    hid_t dataset = H5Dopen2(file, "b/pairs", H5P_DEFAULT);
    REQUIRE(H5Dget_storage_size(dataset) == sizeof pairs);
    REQUIRE(H5Dread(dataset, H5T_NATIVE_UINT32, H5S_ALL, H5S_ALL, H5P_DEFAULT, pairs) >= 0);
    CU_ASSERT(memcmp(pairs, shard_find(sample.shards, "b/pairs")->data, sizeof pairs) == 0);
    CU_ASSERT(H5Dclose(dataset) >= 0 && H5Fclose(file) >= 0 && complaints == 0);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    index_free(&sample);
    scratch_remove(&index);
}

static void put_file(const Path *root, const char *directory, const char *name, const char *text) {
    Path parent = path_in(root, directory), path = path_in(&parent, name);
    mkdir(parent.text, 0777);
    write_text_file(&path, text);
}

static void the_default_memory_limit_is_the_least_share(void) {
    Path root = scratch_create(), membership = path_in(&root, "cgroup");
    CU_ASSERT_EQUAL(cgroup_memory_limit(membership.text, root.text), UINT64_MAX);
    put_file(&root, "job", "memory.max", "5000\n");
    put_file(&root, "job/task", "memory.max", "max\n");
    put_file(&root, "memory", "memory.limit_in_bytes", "9223372036854771712\n");
    put_file(&root, "memory/old", "memory.limit_in_bytes", "7000\n");
    write_text_file(&membership, "0::/job/task\n");
    CU_ASSERT_EQUAL(cgroup_memory_limit(membership.text, root.text), 5000);
    write_text_file(&membership, "5:cpu:/job\n4:memory:/old\n");
    CU_ASSERT_EQUAL(cgroup_memory_limit(membership.text, root.text), 7000);
    scratch_remove(&root);

    setenv("SLURM_MEM_PER_NODE", "64", 1);
    CU_ASSERT_EQUAL(default_memory_limit(4), 16 << 20);
    setenv("SLURM_MEM_PER_NODE", "0", 1); /* all of the node */
    setenv("SLURM_MEM_PER_CPU", "10", 1);
    setenv("SLURM_CPUS_ON_NODE", "8", 1);
    CU_ASSERT_EQUAL(default_memory_limit(4), 20 << 20);
}

static void a_large_process_gets_a_lower_default(void) {
    const size_t limit = (size_t)1 << 40, held = 96 << 20;
    Error error = {0};
    uint64_t before = limit_left_by_process(limit);
    void *data = allocate_unset(held, 1, &error);
    REQUIRE_OK(data, &error);
    CU_ASSERT(limit_left_by_process(limit) + held / 2 < before);
    CU_ASSERT_EQUAL(limit_left_by_process(held / 2), held / 4);
    deallocate(data);
}

int main(void) {
    static const Test tests[] = {TEST(every_byte_is_covered),
                                 TEST(blocks_are_checked_when_first_used),
                                 TEST(wrong_files_are_named),
                                 TEST(opening_survives_rebuilds),
                                 TEST(hdf5_reads_a_shard_and_is_left_as_found),
                                 TEST(the_default_memory_limit_is_the_least_share),
                                 TEST(a_large_process_gets_a_lower_default)};
    return RUN_SUITE(tests);
}
