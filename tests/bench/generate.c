/* Seeded graphs of any size, written as they are made. Each is connected and simple, and its
 * vertices are the numbers from 0 up. */
#include "src/base/random.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: generate [--seed N] [--weights] KIND SIZE...\n"
    "Writes a graph to standard output, and its size to standard error.\n"
    "\n"
    "  power-law EDGES     \"u v weight\" lines; degrees follow a power law of exponent 2.3\n"
    "  rdf EDGES           the same graph as N-Triples, with a type and a label for each vertex\n"
    "  road EDGES          about so many edges: planar, mostly of degree 2 and 3, small "
    "separators\n"
    "  strip WIDTH LENGTH  a grid, numbered across its width\n"
    "\n"
    "  --weights           weights from 1 to 1,000, in place of 1\n";

enum { WEIGHT_LIMIT = 1000, LINK_LIMIT = 1000, PREDICATES = 24, CLASSES = 40, WORDS = 200000 };

#define BASE "http://example.org/"

typedef struct {
    Random shape, detail; /* apart, so that weights and labels leave the shape alone */
    bool weights, rdf;
    uint64_t vertices, edges;
} Generator;

static double uniform(Random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

/* A number below `bound`, where j has a chance in proportion to j^(-3/4). */
static uint64_t skewed(Random *random, uint64_t bound) {
    double root = uniform(random);
    return (uint64_t)(root * root * root * root * (double)bound);
}

static void write_edge(Generator *generator, uint64_t from, uint64_t to) {
    generator->edges++;
    if (generator->rdf) {
        printf("<" BASE "v%" PRIu64 "> <" BASE "p%" PRIu64 "> <" BASE "v%" PRIu64 "> .\n", from,
               skewed(&generator->detail, PREDICATES), to);
    } else {
        printf("%" PRIu64 " %" PRIu64 " %" PRIu32 "\n", from, to,
               generator->weights ? 1 + random_below(&generator->detail, WEIGHT_LIMIT) : 1);
    }
}

static void write_word(uint64_t number) {
    static const char consonants[] = "bdfgklmnprstvz", vowels[] = "aeiou";
    const uint64_t consonant_count = sizeof consonants - 1, vowel_count = sizeof vowels - 1;
    for (number += consonant_count * vowel_count; number; number /= consonant_count * vowel_count) {
        putchar(consonants[number % consonant_count]);
        putchar(vowels[number / consonant_count % vowel_count]);
    }
}

static void write_literals(Generator *generator, uint64_t vertex) {
    printf("<" BASE "v%" PRIu64 "> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <" BASE
           "Class%" PRIu64 "> .\n<" BASE "v%" PRIu64
           "> <http://www.w3.org/2000/01/rdf-schema#label> \"",
           vertex, skewed(&generator->detail, CLASSES), vertex);
    write_word(skewed(&generator->detail, WORDS));
    putchar(' ');
    write_word(skewed(&generator->detail, WORDS));
    puts("\"@en .");
}

/* Each new vertex links to older ones, and prefers the oldest. Half make a single link. */
static void make_power_law(Generator *generator, uint64_t edges) {
    while (generator->edges < edges) {
        uint64_t vertex = generator->vertices++, linked[LINK_LIMIT];
        uint64_t links = LINK_LIMIT / (1 + random_below(&generator->shape, LINK_LIMIT)), count = 0;
        if (generator->rdf) write_literals(generator, vertex);
        for (; vertex > 0 && links > 0 && generator->edges < edges; links--) {
            uint64_t older = linked[count] = skewed(&generator->shape, vertex), at = 0;
            while (linked[at] != older)
                at++;
            if (at < count) continue;
            count++;
            write_edge(generator, vertex, older);
        }
    }
}

/* Up to two bends lie between two junctions. */
static void write_road(Generator *generator, uint64_t from, uint64_t to) {
    for (uint32_t bends = random_below(&generator->shape, 3); bends > 0; bends--) {
        write_edge(generator, from, generator->vertices);
        from = generator->vertices++;
    }
    write_edge(generator, from, to);
}

/* Junctions in a line: how many, and the difference between their numbers. */
typedef struct {
    uint64_t count, step;
} Side;

/* Halves a block of junctions and joins the halves by about L^0.6 of the L possible roads, as
 * rivers and ridges do. The recursion is logarithmic. */
static void make_district(Generator *generator, uint64_t corner, Side along, Side across) {
    if (along.count < across.count) {
        make_district(generator, corner, across, along);
        return;
    }
    if (along.count == 1) return;
    uint64_t half = along.count / 2, border = corner + half * along.step;
    make_district(generator, corner, (Side){half, along.step}, across);
    make_district(generator, border, (Side){along.count - half, along.step}, across);
    uint64_t roads = (uint64_t)(pow((double)across.count, 0.6) + uniform(&generator->shape));
    for (uint64_t road = 0; road < roads; road++) {
        uint64_t first = road * across.count / roads, end = (road + 1) * across.count / roads;
        uint64_t junction =
            border + (first + random_next(&generator->shape) % (end - first)) * across.step;
        write_road(generator, junction - along.step, junction);
    }
}

static void make_road(Generator *generator, uint64_t edges) {
    const double edges_a_junction = 2.8;
    uint64_t side = (uint64_t)sqrt((double)edges / edges_a_junction) + 2;
    generator->vertices = side * side;
    make_district(generator, 0, (Side){side, side}, (Side){side, 1});
}

static void make_strip(Generator *generator, uint64_t width, uint64_t length) {
    generator->vertices = width * length;
    for (uint64_t row = 0, vertex = 0; row < length; row++) {
        for (uint64_t column = 0; column < width; column++, vertex++) {
            if (column > 0) write_edge(generator, vertex - 1, vertex);
            if (row > 0) write_edge(generator, vertex - width, vertex);
        }
    }
}

static bool parse_number(const char *text, uint64_t *number) {
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && *end == '\0' && errno == 0;
}

static bool make_graph(Generator *generator, char *const *words, int count) {
    uint64_t size, length;
    if (count < 2 || !parse_number(words[1], &size) || size == 0) return false;
    generator->rdf = strcmp(words[0], "rdf") == 0;
    if (count == 2 && (generator->rdf ? !generator->weights : !strcmp(words[0], "power-law"))) {
        make_power_law(generator, size);
    } else if (count == 2 && strcmp(words[0], "road") == 0) {
        make_road(generator, size);
    } else if (count == 3 && strcmp(words[0], "strip") == 0 && parse_number(words[2], &length)) {
        make_strip(generator, size, length);
    } else {
        return false;
    }
    return true;
}

int main(int argc, char **argv) {
    static const struct option options[] = {
        {"seed", required_argument, NULL, 's'}, {"weights", no_argument, NULL, 'w'}, {0}};
    Generator generator = {0};
    uint64_t seed = 1;
    bool ok = true;
    for (int option; ok && (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        generator.weights |= option == 'w';
        ok = option == 'w' || (option == 's' && parse_number(optarg, &seed));
    }
    generator.shape.state = scramble(seed);
    generator.detail.state = scramble(~seed);
    if (!ok || !make_graph(&generator, argv + optind, argc - optind)) {
        fputs(usage, stderr);
        return 2;
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("generate: cannot write the graph");
        return 3;
    }
    fprintf(stderr, "%" PRIu64 " vertices, %" PRIu64 " edges\n", generator.vertices,
            generator.edges);
    return 0;
}
