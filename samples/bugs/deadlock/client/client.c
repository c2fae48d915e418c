/* Places four orders. */
#include "../shop.h"
#include <trona.h>

int main(void) {
    int error = TRONA_OK;
    for (int i = 0; i < 4 && error == TRONA_OK; i++)
        error = trona_request(trona_require("orders:shop"), &TRONA_MSG(ORDER_PLACE));
    return error;
}
