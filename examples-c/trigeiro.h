/* Items that share a machine, and a reader for the files of Trigeiro, Thomas and McClain.
   docs/subproblems.md describes the format. A fault in a file ends the program, with a message that names its place. */
#ifndef TRIGEIRO_H
#define TRIGEIRO_H

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS = 1000, MOST_PERIODS = 400, LARGEST_NUMBER = 1000000000, ITEMS_IN_A_BLOCK = 15 };

typedef struct {
    double unit_time, holding_cost, setup_time, setup_cost;
    int64_t demand[MOST_PERIODS];
} item_data;

typedef struct {
    int items, periods;
    double capacity; /* the machine's time in each period */
    item_data item[MOST_ITEMS];
} instance;

typedef struct {
    const char *path;
    FILE *file;
    int next;         /* the first character after the word */
    long next_line;   /* and its line */
    char word[64];    /* empty at the end of the file */
    long line;        /* the word's line, or at the end the last word's */
    bool begins_line; /* whether the word is the first of its line */
    long odd_line;    /* the first line of demand with too few or too many numbers, or 0 */
} reader;

static void refuse(reader *in, const char *expected, ...) {
    va_list arguments;
    va_start(arguments, expected);
    fprintf(stderr, "%s, line %ld: expected ", in->path, in->line > 0 ? in->line : 1);
    vfprintf(stderr, expected, arguments);
    va_end(arguments);
    if (in->word[0]) fprintf(stderr, ", but found \"%s\"", in->word);
    else fprintf(stderr, ", but the file ends");
    if (in->odd_line) fprintf(stderr, "; line %ld does not hold one period's demand", in->odd_line);
    fprintf(stderr, "\n");
    fclose(in->file);
    exit(EXIT_FAILURE);
}

/* A line ends with LF, CRLF or CR. Old DOS editors end a file with Ctrl-Z. */
static void advance(reader *in) {
    int previous = in->next;
    in->next = getc(in->file);
    if (ferror(in->file)) {
        fprintf(stderr, "%s: cannot be read: %s\n", in->path, strerror(errno));
        exit(EXIT_FAILURE);
    }
    if (in->next == '\x1a') in->next = EOF;
    if (in->next == '\r' || (in->next == '\n' && previous != '\r')) in->next_line++;
}

/* Reads up to the next white space. A word that is too long is cut, and so is no number. */
static void read_word(reader *in) {
    while (isspace(in->next)) advance(in);
    in->begins_line = in->next_line > in->line;
    if (in->next != EOF) in->line = in->next_line;

    size_t length = 0;
    while (in->next != EOF && !isspace(in->next) && length < sizeof in->word - 1) {
        in->word[length++] = isprint(in->next) ? (char)in->next : '?';
        advance(in);
    }
    if (length == sizeof in->word - 1) in->word[length - 1] = '?';
    in->word[length] = '\0';
}

/* NAN unless the whole word is a decimal number. strtod alone would also take "inf" and "0x10". */
static double to_number(const char *word) {
    char *end;
    double number = strtod(word, &end);
    bool is_decimal = strspn(word, "0123456789.+-eE") == strlen(word);
    return is_decimal && end != word && *end == '\0' ? number : NAN;
}

static double read_number(reader *in, const char *name) {
    read_word(in);
    double number = to_number(in->word);
    if (isnan(number) || number < 0 || number > LARGEST_NUMBER)
        refuse(in, "%s (a number from 0 to %d)", name, LARGEST_NUMBER);
    return number;
}

static int read_whole_number(reader *in, const char *name, int least, int most) {
    read_word(in);
    double number = to_number(in->word);
    if (isnan(number) || number < least || number > most || number != floor(number))
        refuse(in, "%s (a whole number from %d to %d)", name, least, most);
    return (int)number;
}

static double read_figure(reader *in, const char *figure, int item) {
    char name[64];
    snprintf(name, sizeof name, "the %s of item %d", figure, item + 1);
    return read_number(in, name);
}

/* Where a file keeps to lines, they show where a number is missing, and whether its blocks have another size. */
static void read_demand(reader *in, instance *data, bool keeps_to_lines) {
    for (int first = 0; first < data->items; first += ITEMS_IN_A_BLOCK) {
        for (int t = 0; t < data->periods; t++) {
            for (int i = first; i < first + ITEMS_IN_A_BLOCK && i < data->items; i++) {
                char name[64];
                snprintf(name, sizeof name, "the demand of item %d in period %d", i + 1, t + 1);
                long previous_line = in->line;
                data->item[i].demand[t] = read_whole_number(in, name, 0, LARGEST_NUMBER);

                if (!keeps_to_lines || in->begins_line == (i == first)) continue;
                if (!in->odd_line) in->odd_line = previous_line;
                if (i == first && data->items > ITEMS_IN_A_BLOCK)
                    refuse(in, "a new line for %s (a block has %d items)", name, ITEMS_IN_A_BLOCK);
            }
        }
    }
}

/* Text may follow the demand. More numbers mean that the file's first two are wrong, or that one slipped in. */
static void read_end(reader *in) {
    read_word(in);
    if (isnan(to_number(in->word))) return;

    reader surplus = *in;
    do read_word(in);
    while (!in->begins_line && !isnan(to_number(in->word)));
    bool is_line_of_text = surplus.begins_line && !in->begins_line && in->word[0];
    if (!is_line_of_text) refuse(&surplus, "no more numbers after the last demand");
}

static void read_instance(const char *path, instance *data) {
    reader in = {.path = path, .file = fopen(path, "rb"), .next_line = 1};
    if (!in.file) {
        fprintf(stderr, "%s: cannot be opened: %s\n", path, strerror(errno));
        exit(EXIT_FAILURE);
    }
    advance(&in);
    for (const char *mark = "\xef\xbb\xbf"; *mark && in.next == (unsigned char)*mark; mark++) advance(&in); /* BOM */

    data->items = read_whole_number(&in, "the number of items", 1, MOST_ITEMS);
    data->periods = read_whole_number(&in, "the number of periods", 1, MOST_PERIODS);
    read_word(&in);
    if (isnan(to_number(in.word))) refuse(&in, "the number that is not used");
    bool keeps_to_lines = in.begins_line;
    data->capacity = read_number(&in, "the capacity");
    keeps_to_lines &= in.begins_line;

    for (int i = 0; i < data->items; i++) {
        data->item[i].unit_time = read_figure(&in, "time for a unit", i);
        keeps_to_lines &= in.begins_line;
        data->item[i].holding_cost = read_figure(&in, "holding cost", i);
        data->item[i].setup_time = read_figure(&in, "setup time", i);
        data->item[i].setup_cost = read_figure(&in, "setup cost", i);
    }
    read_demand(&in, data, keeps_to_lines);
    read_end(&in);
    fclose(in.file);
}

#endif
