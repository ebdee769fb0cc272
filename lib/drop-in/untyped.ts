/**
 * What a drop-in's parser gives by default. Its shape depends on the XML and on the options, so the originals leave it
 * unchecked; this type likewise lets code read every key and index, and use each as a string, a list or an object.
 * To have it checked, name your own type, as in `parse<Feed>(xml)`.
 */
export type Untyped = string & Untyped[] & { [key: string]: Untyped }
