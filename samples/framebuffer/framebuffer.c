/* Takes the screen over from the kernel's text console, and bounces a square across it. */
#include <stdio.h>
#include <stdlib.h>
#include <trona.h>

enum { SIDE = 48, STEP = 8, FRAMES = 150, FRAME_MS = 20 };

static const struct trona_boot_info *screen;
static char *pixels;

static uint32_t *pixel(int x, int y) {
    return (uint32_t *)(pixels + y * screen->pitch) + x;
}

static uint32_t colour(uint8_t red, uint8_t green, uint8_t blue) {
    return red << screen->red.position | green << screen->green.position |
           blue << screen->blue.position;
}

static void paint_sky(int left, int top, int width, int height) {
    for (int y = top; y < top + height; y++) {
        uint32_t shade = colour(16, 32 + y * 128 / screen->height, 160);
        uint32_t *row = pixel(left, y);
        for (int x = 0; x < width; x++)
            row[x] = shade;
    }
}

static void paint_square(int left, int top) {
    uint32_t amber = colour(255, 192, 0);
    for (int y = top; y < top + SIDE; y++) {
        uint32_t *row = pixel(left, y);
        for (int x = 0; x < SIDE; x++)
            row[x] = amber;
    }
}

/* Goes from 0 to `room` and back, again and again. */
static int bounce(int distance, int room) {
    return room - abs(distance % (2 * room) - room);
}

int main(void) {
    screen = trona_boot_info();
    void *address;
    if (trona_device_map(trona_fb_untyped(), 0, screen->pitch * screen->height,
                         VSPACE_FLAG_WRITABLE, &address))
        return 1;
    pixels = address;
    printf("The screen is %u by %u.\n", screen->width, screen->height);

    /* Until now, all that is printed also appears on the screen. */
    trona_debug_console(false);
    paint_sky(0, 0, screen->width, screen->height);
    int x = 0, y = 0;
    for (int frame = 1; frame <= FRAMES; frame++) {
        paint_sky(x, y, SIDE, SIDE);
        x = bounce(frame * STEP, screen->width - SIDE);
        y = bounce(frame * STEP, screen->height - SIDE);
        paint_square(x, y);
        trona_sleep(FRAME_MS * TRONA_MILLISECOND);
    }
    printf("The square is at %d, %d and is #%06X; the top corner is #%06X.\n", x, y, *pixel(x, y),
           *pixel(0, 0));
    return 0;
}
