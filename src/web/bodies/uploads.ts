const uploads = new WeakSet<File>();

/** Records that a file came in a request. */
export function markUpload(file: File): File {
  uploads.add(file);
  return file;
}

/** Whether a file came in a request, and was not made by the application. */
export const isUpload = (file: File): boolean => uploads.has(file);
