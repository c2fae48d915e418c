#pragma once

/* Requests to the orders server. */
enum { ORDER_PLACE = 1, ORDER_NOTE_LOW_STOCK };
/* Request to the stock server. Reply: how many items are left. */
enum { STOCK_TAKE = 1 };

#define STOCK_NAME "shop/stock"
#define LOW_STOCK 2
