/* Debian's unwinder asks _dl_find_object for the unwinding tables of an address. glibc has that, and musl lacks it. */
#define _GNU_SOURCE
#include <link.h>
#include <stdint.h>

/* The start of glibc's struct dl_find_object on x86-64. The unwinder reads only the last of these members. */
typedef struct {
    uint64_t flags;
    void *start, *end, *link_map, *unwinding_tables;
} found_object;

typedef struct {
    uintptr_t address;
    found_object *found;
} query;

/* Returns 1 if the address lies in this loaded object, which ends the search. */
static int search_object(struct dl_phdr_info *object, size_t size, void *argument) {
    query *asked = argument;
    void *tables = 0;
    int holds_address = 0;
    (void)size;
    for (int index = 0; index < object->dlpi_phnum; index++) {
        const Elf64_Phdr *segment = &object->dlpi_phdr[index];
        uintptr_t start = object->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_GNU_EH_FRAME) tables = (void *)start;
        if (segment->p_type == PT_LOAD && asked->address - start < segment->p_memsz) holds_address = 1;
    }
    if (holds_address) *asked->found = (found_object){.unwinding_tables = tables};
    return holds_address;
}

int _dl_find_object(void *address, found_object *found) {
    query asked = {(uintptr_t)address, found};
    return dl_iterate_phdr(search_object, &asked) ? 0 : -1;
}
