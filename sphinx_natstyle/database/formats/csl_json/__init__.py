"""CSL-JSON files, as Zotero and pandoc write them."""
